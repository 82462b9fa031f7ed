% 3.8: redefinitions, functions as infix operators, and lists of modes.
MODE VECT : INTEGER(2);
OPERATOR TWICE((INTEGER, REAL)) = REAL ('2.*&1'), OF(INTEGER, INTEGER) = INTEGER, SHOW(INTEGER, INTEGER),
         FIRST(VECT) = INTEGER ('&1(1)');
PRIORITY OF = 1000, SHOW = 100;
SUBROUTINE CHANGES;
   OPERATOR + (INTEGER, INTEGER) = INTEGER ('&1*&2'), TWICE(INTEGER) = REAL ('3.*&1'),
            MINE(INTEGER) = INTEGER ('-&1');
   PRIORITY - = 900;
   MODE REAL = REAL*8, VECT : INTEGER(3), OWN : INTEGER;
   REAL X; VECT V;
   X := 1; V(1) := 4; V(2) := 5; V(3) := 6;
   WRITE (6) 3 + 4:I(3), 2 * 5 - 1:I(3), TWICE 1:F(4,1), MINE 1:I(3), X, FIRST V:I(2)
ENDPROC;
PROGRAM;
   % What was predefined is back. The program's own definitions stay changed.
   REAL X; VECT V; INTEGER MINE, OWN;
   CALL CHANGES;
   X := 1; MINE := 2; OWN := 3; V(1) := 1; V(2) := 2; V(3) := 3;
   WRITE (6) 3 + 4:I(3), 2 * 5 - 1:I(3), TWICE 1:F(4,1), TWICE 1.:F(4,1), X, V:I(2);
   CALL 2 * MINE OF OWN SHOW 1
ENDPROC;
FUNCTION INTEGER OF(A, B); INTEGER A, B; OF := 10 * A + B ENDPROC;
SUBROUTINE SHOW(A, B); INTEGER A, B; WRITE (6) A:I(3), B:I(3) ENDPROC
