OPERATOR F(REAL) = REAL, S(REAL);
PROGRAM;
   REAL X, A(2, 3); LOGICAL L;
   X := ;
   X := X + , 1;
   X := (X + 1;
   X := X + 1);
   X := X X;
   X := (X X);
   X := (X, X);
   X := (X + 1)(2);
   X := X(1);
   X := A(1);
   X := A(1)(2)(3);
   X := A;
   A := 0;
   X := A(L, 1);
   X + 1;
   X + 1 := 2;
   F(X) := 2;
   5 := X;
   X := S(X);
   CALL F(X)
ENDPROC
