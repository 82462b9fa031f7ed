MODE WRONG : INTEGER WRITE(IO$R4), MANY : INTEGER WRITE(PUT);
SUBROUTINE PUT(A, B, C, D, E); INTEGER A, B, C, D, E ENDPROC;
PROGRAM;
   INTEGER I, N; REAL X; WRONG W; MANY M;
   WRITE N;
   WRITE (X) N;
   WRITE (6) N:Z(5);
   WRITE (6) N:I(X);
   WRITE (6) :I(5);
   WRITE (6) N:(I(5), I(6));
   WRITE (6) N:I(5, 2);
   WRITE (6) N:F(5, 2);
   WRITE (6) 'text':I(5);
   WRITE (6) N, STOP;
   WRITE (6) N N;
   WRITE (6) DO I = 1 TO 3, I;
   WRITE (6) DO (I = 1 TO 3 I);
   WRITE (6) DO (I = 1 TO 3, I;
   WRITE (6) N);
   READ (5) N + 1;
   OUTPUT (9) N:I(5);
   WRITE (6) W;
   WRITE (6) M
ENDPROC
