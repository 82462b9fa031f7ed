% One operator is used again where its names, or the operator itself, mean something else.
OPERATOR CELL (INTEGER) = INTEGER ('MAX(1, &1)'),
         CELL (REAL) = INTEGER ('MAX(INT(&1), 1) + 100'),
         LOCAL_OR_NOT (INTEGER) = INTEGER ('&1 + 1');
SUBROUTINE TABLE;
   INTEGER MAX(2, 2);
   OPERATOR LOCAL_OR_NOT (REAL) = INTEGER ('INT(&1) + 10'), ONLY_HERE (INTEGER) = INTEGER ('2*&1');
   MAX(1, 2) := 12; MAX(2, 1) := 21;
   WRITE (6) CELL 2:I(4), CELL 2.:I(4), CELL 2:I(4), LOCAL_OR_NOT 1.:I(4), ONLY_HERE (1 + 2):I(4)
ENDPROC;
SUBROUTINE INTRINSIC;
   OPERATOR ONLY_HERE (INTEGER) = INTEGER ('3*&1');
   WRITE (6) CELL 2:I(4), CELL 2.:I(4), local_or_not 1:I(4), only_here (1 + 2):I(4)
ENDPROC;
PROGRAM; CALL TABLE; CALL INTRINSIC ENDPROC
