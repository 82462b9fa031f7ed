% 2.2.1, 3.3, 3.4.1-3.4.4, 3.5.4.2, 3.5.4.3, 3.6.4: procedures in any order, and global definitions.
OPERATOR AREA(REAL, REAL) = REAL, SWAP(INTEGER, INTEGER), HALF(REAL*8) = REAL*8, GREET;
FUNCTION REAL AREA(W, H); REAL W, H; AREA := W * H ENDPROC;
PROGRAM;
   INTEGER A, B;
   A := 1; B := 2;
   CALL SWAP(A, B);
   CALL GREET;
   WRITE (6) A:I(2), B:I(2), AREA(1.5, 4.):F(5,1), HALF(3D0):F(5,2);
   REAL LATE;   % a declaration may come anywhere before the first use
   LATE := 2;
   WRITE (6) AREA(LATE, AREA(LATE, LATE)):F(5,1)
ENDPROC;
SUBROUTINE SWAP(X, Y); INTEGER X, Y, T; T := X; X := Y; Y := T ENDPROC;
SUBROUTINE GREET; WRITE (6) 'hello' ENDPROC;
FUNCTION REAL*8 HALF(X); REAL*8 X; HALF := X; HALF := HALF / 2 ENDPROC
