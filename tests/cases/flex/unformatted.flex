% 2.4, 3.6.3: INPUT and OUTPUT. A unit that has been written is read from its start.
INCLUDE 'mp.flex';
MODE VECT : REAL(3);
PROGRAM;
   VECT V, W; INTEGER I, N; INTEGER*2 S; LOGICAL*1 B; COMPLEX*16 Z; REAL*8 Y; INTEGER*M BIG;
   DO I := 1 TO 3; V(I) := I / 3. END;
   OUTPUT (9) 3, V; OUTPUT, -7S, TRUE;
   OUTPUT (9) 1, 2, 3;
   OUTPUT (9) 1D0 + 2D0I, 0.1D0, -(MP 7 ** 40);
   INPUT (9) N; INPUT, DO (I = 1 TO N, W(I)), S, B;
   WRITE (6) W(1) = V(1) & W(3) = V(3):L(1), S:I(3), B:L(2);
   INPUT (9) N;
   INPUT (9) Z, Y, BIG;
   WRITE (6) N:I(1), Z:F(4,1), Y = 0.1D0:L(2), BIG;
   WRITE (10) 12:I(3), 34:I(3); READ (10) N, I; WRITE (6) N + I:I(2)
ENDPROC
