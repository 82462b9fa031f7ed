MODE STEP : INTEGER;
OPERATOR := (STEP, INTEGER) = ('&1=&2;'), > (STEP, STEP) = INTEGER ('&1-&2'), ¬(REAL) = REAL ('-&1');
PROGRAM;
   INTEGER I, A(3); STEP S;
   DO 10 I = 1, 3; END;
   DO J := 1 TO 3; END;
   DO A(1) := 1 TO 3; END;
   DO A := 1 TO 3; END;
   DO I := 1; END;
   DO I := 1 BY 2; END;
   DO I := 1 TO TRUE; END;
   DO S := 1 TO 3; END;
   DO S := 1 WHILE I > 0; END;
   WHILE 1.5; END
ENDPROC
