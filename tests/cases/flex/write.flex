% 2.4, 3.6.3: formats, controls, free format and continued statements.
PROGRAM;
   INTEGER I, N; REAL X; REAL*8 Y; LOGICAL*1 B; COMPLEX Z; COMPLEX*16 W;
   N := 42; X := 1.5; Y := -2.25D0; B := TRUE; Z := 1 + 2I; W := 3D0I; I := 3;
   WRITE, 'first';
   WRITE (6) N, 7S, X, Y;
   WRITE (6) B, FALSE, Z;
   WRITE (I + 3) W;
   WRITE (6) N:(COLUMN(10), I(5)), N:COL(20), :BLANK(2), N * I - 1:I(I + 1), :BLANK, '|';
   WRITE (6) X:E(12,4), Y:D(12,4), Y:F(8,3), X:F(4), X:E(12,3,1), X:F(8,1,2), Z:F(4,1), B:L(2);
   WRITE (6) N:I(1), N:I(0), X:F(-1,2), :BLANK(-1), :COLUMN(0), :SKIP(-1), N:I, X:F, X:E(12);
   WRITE (6) 'abcdef', :SKIP(0), 'X', :COLUMN(4), 'Y', :COLUMN(9), 'Z';
   WRITE (6) 'one', :SKIP(2), 'three', N:(I(3), SKIP), 'four';
   WRITE (6);
   WRITE (6) 'größe', :COLUMN(8), '', "|", DO (I = 1 TO 2, :SKIP, DO (N = 1 TO 3, I * N:I(2)), '.');
   WRITE, ' more'; WRITE (6) :PAGE, 'new page'
ENDPROC
