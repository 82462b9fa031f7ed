% A program may define its own operators on the multiple-precision package, in place of mp.flex.
MODE BIG : INTEGER, SHOWN : INTEGER WRITE(IO$IM);
OPERATOR := (BIG, INTEGER) = ('CALL MPEW(&1,&2);'), := (BIG, BIG) = ('CALL MPE(&1,&2);'),
         * (BIG, BIG) = BIG ('MPM(&1,&2)'), - (INTEGER, BIG) = BIG ('MPN(MPSW(&2,&1))'),
         > (BIG, INTEGER) = LOGICAL ('MPCGTW(&1,&2)'), SHOW (BIG) = SHOWN ('&1'), SQUARE (BIG) = BIG;
FUNCTION BIG SQUARE(X); BIG X; SQUARE := X * X ENDPROC;
PROGRAM;
   BIG A, B;
   A := 100000; B := SQUARE(A * A) * SQUARE(1 - A);
   IF B > 0 THEN WRITE (6) SHOW B FI
ENDPROC
