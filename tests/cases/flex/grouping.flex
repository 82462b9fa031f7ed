% Operands and results keep their grouping, whatever stands beside them in a template.
OPERATOR DIFF (INTEGER, INTEGER) = INTEGER ('&1-&2'), QUOT (INTEGER, INTEGER) = INTEGER ('&1/&2'),
         POW (INTEGER, INTEGER) = INTEGER ('&1**&2'), NEG (INTEGER) = INTEGER ('-&1'),
         SAME (INTEGER) = INTEGER ('&1'), BOTH (LOGICAL, LOGICAL) = LOGICAL ('&1.AND.&2'),
         = (LOGICAL, LOGICAL) = LOGICAL ('&1.EQV.&2'), ZERO (INTEGER) = LOGICAL ('0.EQ.&1');
PROGRAM;
   INTEGER A, B, C; LOGICAL T, F; REAL X;
   A := 2; B := 3; C := 12; T := TRUE; F := FALSE;
   WRITE (6) DIFF(C, B - A):I(4), DIFF(C, -A):I(4), QUOT(C, A * B):I(4), A * QUOT(B, A):I(4), C - DIFF(B, A):I(4);
   WRITE (6) POW(-A, A):I(4), POW(A ** B, A):I(4), POW(A, B ** A):I(4), -2 ** 2:I(4), A ** -1:I(4), A * -B:I(4);
   WRITE (6) NEG(A + B):I(4), NEG NEG A:I(4), NEG A ** 2:I(4), SAME(A + B) * A:I(4), A - -3:I(4), C / (A / 2 * B):I(4);
   WRITE (6) BOTH(T | T, F):L(2), ¬¬T:L(2), ¬(T & F):L(2), ¬T & F:L(2), F & (F = F):L(2), ZERO(A - A):L(2),
             (A < B) = (B < A):L(2);
   X := 1E10;
   WRITE (6) X + (-X + 1):F(4,1), X + -X + 1:F(4,1), -2147483648 + A
ENDPROC
