% 2.3.1-2.3.4, 3.5.1, 3.5.2, 3.5.5: translation, equivalence and submodes.
MODE METRE : REAL, LENGTH = METRE, WIDTH = LENGTH, FOOT : METRE, COUNT = INTEGER;
MODE INTEGER*CLOCK : INTEGER, ID*1 : INTEGER*2, ID*2 : REAL*8;
OPERATOR := (METRE, REAL) = ('&1=&2;'), := (FOOT, METRE) = ('&1=&2/0.3048;'),
         + (WIDTH, LENGTH) = METRE ('&1+&2'),
         := (INTEGER*CLOCK, INTEGER) = ('&1=MOD(&2,12);'),
         KIND(METRE) = STRING ('''metre'''), KIND(FOOT) = STRING ('''foot'''), KIND(REAL) = STRING ('''real'''),
         KIND(ID*1) = STRING ('''first'''), KIND(ID*2) = STRING ('''second''');
PROGRAM;
   METRE A; WIDTH B; FOOT F; COUNT N;
   INTEGER*4 I, S*2, H*CLOCK(2), J;
   ID*1 P, Q*2;
   A := 1.; B := 2.048; F := A + B;
   N := 15; I := N + 1; H(1) := N; H(2) := 24; S := 3; J := S;
   WRITE (6) F:F(6,2), I:I(3), H(1):I(3), H(2):I(3), S, J;
   WRITE (6) KIND B, ' ', KIND F, ' ', KIND 1., ' ', KIND P, ' ', KIND Q
ENDPROC
