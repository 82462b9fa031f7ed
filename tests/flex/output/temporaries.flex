% A temporary is used again as soon as its value has been.
MODE VECT : REAL(3);
OPERATOR + (VECT, VECT) = VECT ('CALL ADD(&0, &1, &2); &0'), := (VECT, VECT) = ('CALL COPY(&1, &2);'),
         FIRST (VECT) = REAL ('&1(1)');
SUBROUTINE S(A, B, X);
   VECT A, B(5); REAL X;
   A := A + B(1) + B(2) + B(3) + B(4);
   A := (A + A) + (B(5) + A);
   X := FIRST(A + A) * FIRST(B(1) + A) - (X - (X * X))
ENDPROC
