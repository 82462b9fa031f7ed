OPERATOR A(REAL) = REAL ('&X'),
         B(REAL) = REAL ('&1+&2'),
         C(REAL) = REAL ('SIN(&1'),
         D(REAL) = REAL ('&1)'),
         E(REAL) = ('&1=0'),
         F(REAL) = ('&0=&1;'),
         G(REAL) = STRING ('&0'),
         H(REAL) = ('DO &S1 I=1,2; &1=0;'),
         I(REAL) = ('GO TO &S1;'),
         J(REAL) = ('&S1 &1=0; &S1 &1=1;'),
         K(REAL) = ('END;'),
         L(REAL) = ('CALL P(''&1);'),
         FIRST(REAL) = REAL ('&1(1)'),
         ZERO(REAL) = ('&1=0;'),
         := (REAL, LOGICAL) = REAL ('&1');
PROGRAM;
   REAL X;
   X := FIRST X;
   X := FIRST(X + 1);
   CALL ZERO(X + 1);
   X := 1 + ZERO X;
   X := TRUE
ENDPROC
