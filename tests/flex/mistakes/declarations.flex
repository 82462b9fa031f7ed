MODE DEEP : REAL(1, 1, 1, 1, 1, 1, 1, 1);
PROGRAM;
   INTEGER N, N;
   REAL IF;
   REAL 5;
   REAL INTEGER;
   REAL*3 X;
   VECTOR V, W;
   STRING S;
   REAL A(N);
   REAL B(2;
   DEEP D(1, 1, 1, 1, 1, 1, 1, 1);
   W := X;
   Y := 1; Y := 2;
   N := SQRT(4.);
   CALL MISSING(N);
   N := REAL
ENDPROC
