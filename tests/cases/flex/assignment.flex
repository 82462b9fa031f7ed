% 3.6.1, 3.6.2: = for :=, and an assignment inside an expression.
MODE CHAINED : INTEGER;
OPERATOR := (CHAINED, (INTEGER, CHAINED)) = CHAINED ('&1=&2; &1'), + (CHAINED, INTEGER) = INTEGER ('&1+&2');
PROGRAM;
   LOGICAL L(2); INTEGER I, J; CHAINED A, B;
   I = 1; J = 1;
   L(I) = I = J; L(I + J) := I = J + 1;
   A := B := 5; I := (B := 6) + 1;
   WRITE (6) L:L(2), A:I(2), B:I(2), I:I(2)
ENDPROC
