% 2.3.5-2.3.7, 3.5.3, 3.5.4, 3.5.4.1, 3.6.1: invocation, selection and priorities.
OPERATOR ! (INTEGER, INTEGER, INTEGER) = INTEGER ('100*&1+10*&2+&3'),
         ! (INTEGER) = INTEGER ('&1*&1'),
         ? (INTEGER, REAL) = INTEGER ('1'), ? (REAL, INTEGER) = INTEGER ('2'), ? (REAL) = INTEGER ('3'),
         MAX (INTEGER, INTEGER) = INTEGER ('MAX0(&1,&2)'),
         LOW (INTEGER, INTEGER) = INTEGER ('&1-&2'),
         -> (LOGICAL, LOGICAL) = LOGICAL ('.NOT.&1.OR.&2'),
         || (INTEGER, INTEGER) = INTEGER ('10*&1+&2'),
         ¢ (INTEGER) = REAL ('&1/100.'),
         ** (INTEGER) = INTEGER ('2**&1'),
         NINE (INTEGER, INTEGER, INTEGER, INTEGER, INTEGER, INTEGER, INTEGER, INTEGER, INTEGER)
            = INTEGER ('&9-&8+&7-&6+&5-&4+&3-&2+&1');
PRIORITY ! = 900, MAX = +, LOW = 150, -> = 250, || = 850;
PROGRAM;
   INTEGER A, B, C, D;
   A := 1; B := 2; C := 3;
   WRITE (6) !(A, B, C):I(4), A!(B, C):I(4), (A, B)!C:I(4), !!B:I(4), 1 + (A, B)!C * 2:I(4);
   WRITE (6) A ? 1.:I(2), 1. ? A:I(2), ? 1.:I(2);
   WRITE (6) A MAX B * C + 1:I(3), 9 - A MAX B:I(3), 9 LOW 2 + 3:I(3), A || B || C:I(4), ¢ 250:F(5,2);
   WRITE (6) +(A, B) * +(B, C):I(3), A+-B:I(3), C++(A, B):I(3), C+-+(A, B):I(3), - - A:I(3), **C**2:I(3);
   WRITE (6) A > B -> B > C:L(2), A < B -> B > C:L(2), (1, 2, 3, 4) NINE (5, 6, 7, 8, 9):I(3);
   D := 9 LOW 2;   % the assignment comes last, whatever the priorities
   WRITE (6) D:I(3)
ENDPROC
