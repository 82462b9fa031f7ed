COMMENT Solves A*X + B*Y = C in integers of any size, by Euclid's algorithm.

        Reads a count, and then A, B and C for each equation.

        flexfor --run diophantine.flex < diophantine.in;

INCLUDE 'mp.flex';

% A row (R, X, Y) records that R = A*X + B*Y.
MODE ROW : INTEGER*M(3);
OPERATOR REDUCE(ROW, ROW), SOLVE(INTEGER*M, INTEGER*M, INTEGER*M);

% Replaces the rows U and V by V and what is left of U.
SUBROUTINE REDUCE(U, V);
   ROW U, V; INTEGER*M Q, LEFT; INTEGER K;
   Q := U(1) / V(1);
   DO K := 1 TO 3;
      LEFT := U(K) - Q * V(K); U(K) := V(K); V(K) := LEFT
   END
ENDPROC;

SUBROUTINE SOLVE(A, B, C);
   INTEGER*M A, B, C, G, X, Y; ROW U, V;
   U(1) := A; U(2) := 1; U(3) := 0;
   V(1) := B; V(2) := 0; V(3) := 1;
   WHILE V(1) ¬= 0; CALL REDUCE(U, V) END;
   G := U(1);
   IF G = 0 THEN
      WRITE (6) 'A and B are both zero'
   ELSEIF C // G ¬= 0 THEN
      WRITE (6) 'no solution: C is no multiple of', G
   ELSE
      X := U(2) * (C / G); Y := U(3) * (C / G);
      WRITE (6) 'X =', X, :SKIP, 'Y =', Y, :SKIP, 'A*X + B*Y - C =', A * X + B * Y - C:I(2)
   FI
ENDPROC;

PROGRAM;
   INTEGER*M A, B, C; INTEGER I, N;
   READ (5) N;
   DO I := 1 TO N;
      READ (5) A, B, C;
      WRITE (6) 'Equation', I:I(2);
      CALL SOLVE(A, B, C)
   END
ENDPROC
