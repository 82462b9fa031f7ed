% 2.2.3, 3.4.8, 3.4.9: WHILE and DO.
OPERATOR SKIP(INTEGER), ¬(INTEGER) = LOGICAL('&1.EQ.0');
PROGRAM;
   INTEGER I, J, N; REAL X; INTEGER*2 S;
   N := 3; WRITE (6); WHILE N; WRITE, N:I(3); N := N - 1 END;
   WRITE (6) DO (I := 20 DOWNTO 1 BY 6, I:I(3)), '|', I:I(3);
   WRITE (6) DO (I := 5 TO 1 BY -1, I:I(3)), '|', I:I(3);
   WRITE (6) DO (I := 1 BY 3 WHILE I < 9, I:I(3)), '|', I:I(3);
   WRITE (6) DO (I := 1 WHILE I < 3, I:I(3)), DO (I = 1 TO 9 WHILE I * I < 10, I:I(3)), '|', I:I(3);
   WRITE (6) DO (X := 1 DOWNTO 0 BY .25, X:F(5,2));
   WRITE (6) DO (I := 1.9 TO 7.9 BY 2.9, I:I(3)), DO (I := 1 TO 2.9, I:I(3)), DO (S := 1 TO 2, S:I(3));
   % The limit and the step are evaluated once, after the index is set.
   N := 3; J := 1; WRITE (6);
   DO I := 1 TO N BY J; N := 10; J := 5; WRITE, I:I(3) END;
   I := 100; WRITE (6) DO (I := 1 TO I + 2, I:I(3));
   % The body may change the index.
   N := 10; WRITE (6);
   DO I := 1 TO N WHILE I ¬= 8; N := 0; WRITE, I:I(3); IF I = 2 THEN I := 5 FI END;
   WRITE (6); DO I := 1 TO 9; WRITE, I:I(3); CALL SKIP(I) END;
   WRITE (6); DO I := 1 TO 6; DO I := I TO I + 1; WRITE, I:I(3) END END;
   DO I := 9 DOWNTO 1 WHILE I // 4 END;
   WRITE (6) I:I(3)
ENDPROC;
SUBROUTINE SKIP(K); INTEGER K; K := K + 2 ENDPROC
