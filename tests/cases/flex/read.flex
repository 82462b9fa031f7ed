% 2.4, 3.6.3: free and fixed fields on input.
PROGRAM;
   INTEGER A, B, C, I, N, V(4), M(2, 2); REAL X; REAL*8 Y; LOGICAL P, Q*1; COMPLEX Z; INTEGER*2 S;
   DO I := 1 TO 4; A := -1; B := -1; C := -1; READ (5) A, B, C; WRITE (6) A:I(3), B:I(3), C:I(3) END;
   READ (5) X, Y, P, Q, Z, S; WRITE (6) X:F(6,2), Y:F(8,2), P:L(2), Q:L(2), Z:F(4,1), S:I(7);
   READ (5) A:I(2), X:F(5,2), Y:D(6,1), :BLANK(2), B:I(1), :COLUMN(1), C:I(1), N:(COLUMN(30), I(3));
   WRITE (6) A:I(3), X:F(7,2), Y:F(7,1), B:I(2), C:I(2), N:I(2);
   READ (5) A, B:I(2), C; WRITE (6) A:I(3), B:I(3), C:I(3);
   READ (5) A, :SKIP(2), B; READ, C; WRITE (6) A:I(3), B:I(3), C:I(3);
   READ (5); READ (5) M; WRITE (6) M(1, 2):I(3);
   V(1) := 1; READ (5) DO (I = 2 TO 4 WHILE V(I - 1) ¬= 0, V(I)), :SKIP;
   WRITE (6) I:I(3)
ENDPROC
