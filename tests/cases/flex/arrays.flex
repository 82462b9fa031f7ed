% 2.3.9: array modes, in row order.
MODE ROW : INTEGER(3), GRID = ROW(2), CUBE : GRID(2), TABLE : INTEGER(2, 3), FLAT : INTEGER(6);
OPERATOR := (ROW, ROW) = ('DO &S1 K&S2=1,3; &S1 &1(K&S2)=&2(K&S2);'),
         := (GRID, GRID) = ('&1=&2;'),
         + (ROW, ROW) = ROW ('DO &S1 K&S2=1,3; &S1 &0(K&S2)=&1(K&S2)+&2(K&S2); &0'),
         CORNER (GRID) = INTEGER ('&1(1,3)*100+&1(2)(1)'),
         LAST (GRID) = ROW ('&1(2)'),
         AT (TABLE, INTEGER, INTEGER) = INTEGER ('&1(&2,&3)'),
         ADDUP (ROW) = INTEGER ('SUM(&1)'),
         DOUBLE (GRID) = ('CALL TWICE(&1(1)); CALL TWICE(&1(2));'),
         TWICE (ROW), STORAGE (TABLE) = ('CALL DUMP(&1);');
SUBROUTINE TWICE(R); ROW R; R := R + R ENDPROC;
SUBROUTINE DUMP(F); FLAT F; WRITE (6) F:I(3) ENDPROC;
PROGRAM;
   GRID G; CUBE C; TABLE T; ROW MANY(2, 2); INTEGER I, J;
   DO I := 1 TO 2; DO J := 1 TO 3; G(I)(J) := 10 * I + J; T(I, J) := G(I, J) END END;
   WRITE (6) G:I(3), '|', G(2):I(3), CORNER G:I(5), ADDUP G(2):I(3);
   CALL STORAGE(T);
   C(2) := G; C(1) := C(2); C(1, 2) := G(1) + C(2)(2);
   CALL TWICE(C(2, 1)); CALL DOUBLE(C(2));
   WRITE (6) C:I(4);
   WRITE (6) CORNER C(1):I(5), LAST C(1):I(3), ADDUP LAST C(1):I(4);
   AT(T, 2, 1) := 7; MANY(2, 1) := LAST G; MANY(1, 2)(3) := T(2, 1);
   WRITE (6) T(2, 1):I(3), MANY(2, 1, 3):I(3), MANY(1, 2, 3):I(3), G(1.9, G(1, 2) - 10S):I(3)
ENDPROC
