% 2.2.2, 3.4.6: IF, and its extension through ¬.
OPERATOR ¬(INTEGER) = LOGICAL('&1.EQ.0'),
         NOISY(INTEGER) = INTEGER('CALL SAY(&1); &0=&1; &0');
SUBROUTINE SAY(N); INTEGER N; WRITE, '?', N:I(1) ENDPROC;
PROGRAM;
   INTEGER I; LOGICAL*1 SMALL;
   DO I := 1 TO 4;
      WRITE (6) I:I(1);
      IF I = 1 THEN WRITE, ' one'
      ELSEIF NOISY 2 = I THEN WRITE, ' two';
      ELSEIF I - 4 THEN WRITE, ' not four'
      ELSEIF NOISY 4 = I THEN WRITE, ' four'
      ELSE WRITE, ' never' ENDIF
   END;
   SMALL := 1 < 2;
   IF SMALL THEN IF ¬SMALL THEN WRITE (6) 'no' ELSE WRITE (6) 'yes' FI FI;
   IF 0 THEN WRITE (6) 'no' FI
ENDPROC
