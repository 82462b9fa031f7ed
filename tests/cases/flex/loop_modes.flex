% 3.4.9: a DO whose index has a new mode, through :=, >, <, + and -.
MODE DAY : INTEGER(2) WRITE(PUTDAY);   % week, and day of the week
OPERATOR := (DAY, INTEGER) = ('&1(1)=&2/7; &1(2)=MOD(&2,7);'),
         := (DAY, DAY) = ('&1(1)=&2(1); &1(2)=&2(2);'),
         + (DAY, INTEGER) = DAY ('&0(1)=&1(1)+(&1(2)+&2)/7; &0(2)=MOD(&1(2)+&2,7); &0'),
         - (DAY, DAY) = INTEGER ('7*(&1(1)-&2(1))+&1(2)-&2(2)'),
         > (DAY, DAY) = LOGICAL ('&0=&1(1).GT.&2(1); IF(&1(1).EQ.&2(1))&0=&1(2).GT.&2(2); &0'),
         < (DAY, DAY) = LOGICAL ('7*&1(1)+&1(2).LT.7*&2(1)+&2(2)');
SUBROUTINE PUTDAY(D); DAY D; WRITE, D(1):I(2), '/', D(2):I(1) ENDPROC;
PROGRAM;
   DAY D;
   WRITE (6) DO (D := 5 TO 8, D);
   WRITE (6) DO (D := 16 DOWNTO 6 BY 5, D)
ENDPROC
