% 2.3.8: statements, temporaries, labels, names and declarations in templates.
MODE VECT : REAL(3);
OPERATOR + (VECT, VECT) = VECT (' DO &S1 I$=1,3;' '&S1&0(I$)=&1(I$)+&2(I$);' '&0'),
         := (VECT, VECT) = ('do &s1 k&s2 = 1, 3; &1(k&s2) = &2(k&s2); &s1 continue;'),
         := (VECT, REAL) = ('DO 10 K=1,3; 10 &1(K)=&2;'),
         * (REAL, VECT) = VECT ('&1*&2'),
         BIGGER (INTEGER, INTEGER) = INTEGER ('&0=&1; IF(&1.GE.&2)GOTO&S0; &0=&2; &S0 CONTINUE; &0'),
         SIGNUM (INTEGER) = INTEGER ('&0=1; GO TO (&S1,&S2), 1+MIN(1,MAX(0,&1)); &S1 &0=-1; &S2 CONTINUE; &0'),
         POSITIVES (VECT) = INTEGER ('&0=0; DO &S1 J=1,3; IF(&1(J).LE.0.)GO TO &S1; &0=&0+1; &S1 CONTINUE; &0'),
         TICK (INTEGER) = INTEGER ('INTEGER CLOCK; DATA CLOCK/100/; CLOCK=CLOCK+&1; &0=CLOCK; &0'),
         SHOW (INTEGER) = ('WRITE(6,&S1) &1; &S1 FORMAT(''&1 && 100%%; '',I3);'),
         SERIES (INTEGER, INTEGER, INTEGER) = INTEGER ('&0=0; DO &S1 &1=1,&2; &S1 &0=&0+&3; &0'),
         CLAMP (INTEGER) = ('IF (&1 > 9) THEN; &1 = 9; ELSE IF (&1 < 0) THEN; &1 = 0; END IF;'),
         LOOKUP (INTEGER, INTEGER) = INTEGER ('TABLE(&1,&2)+OFFSET');
PROGRAM;
   VECT A, B, C; INTEGER I, N, TABLE(2, 3), OFFSET;
   B := 0.; A := 1.; B(1) := 10; B(2) := -20; B(3) := 30;
   C := (A + A) + (B + B) + (A + 2. * B);
   WRITE (6) C:F(6,1), POSITIVES C:I(2);
   WRITE (6) BIGGER(3, 4) * BIGGER(6, 5):I(3), SIGNUM 0:I(3), SIGNUM 7:I(3), TICK 1 + TICK 2:I(4);
   N := 12; CALL CLAMP(N); CALL SHOW(N); CALL SHOW(N + 1);
   WRITE (6) SERIES(I, 4, I * I):I(3);
   OFFSET := 100; TABLE(1, 2) := 12; TABLE(2, 1) := 21;
   WRITE (6) LOOKUP(1, 2):I(4)
ENDPROC
