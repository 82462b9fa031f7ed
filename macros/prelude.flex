% The modes, priorities and operators that every FLEX program starts with.
%
% Where two definitions of an operator overlap, the later one applies. So each table starts with its widest
% case. A template converts an operand where Fortran would give the result another type, or would warn.

% A fundamental mode is related to itself here, and nowhere else, to give it its routines.
MODE
   INTEGER*2  = INTEGER*2  READ(IO$I2)  WRITE(IO$I2)  INPUT(IO$I2)  OUTPUT(IO$I2),
   INTEGER*4  = INTEGER*4  READ(IO$I4)  WRITE(IO$I4)  INPUT(IO$I4)  OUTPUT(IO$I4),
   REAL*4     = REAL*4     READ(IO$R4)  WRITE(IO$R4)  INPUT(IO$R4)  OUTPUT(IO$R4),
   REAL*8     = REAL*8     READ(IO$R8)  WRITE(IO$R8)  INPUT(IO$R8)  OUTPUT(IO$R8),
   COMPLEX*8  = COMPLEX*8  READ(IO$C8)  WRITE(IO$C8)  INPUT(IO$C8)  OUTPUT(IO$C8),
   COMPLEX*16 = COMPLEX*16 READ(IO$C16) WRITE(IO$C16) INPUT(IO$C16) OUTPUT(IO$C16),
   LOGICAL*1  = LOGICAL*1  READ(IO$L1)  WRITE(IO$L1)  INPUT(IO$L1)  OUTPUT(IO$L1),
   LOGICAL*4  = LOGICAL*4  READ(IO$L4)  WRITE(IO$L4)  INPUT(IO$L4)  OUTPUT(IO$L4),
   STRING     = STRING     READ(IO$CH)  WRITE(IO$CH)  INPUT(IO$CH)  OUTPUT(IO$CH);

MODE INTEGER = INTEGER*4, REAL = REAL*4, COMPLEX = COMPLEX*8, LOGICAL = LOGICAL*4;

PRIORITY
   := = 200,
   | = 300,
   & = 400,
   = = 500, ¬= = 500, < = 500, <= = 500, > = 500, >= = 500, ¬< = 500, ¬> = 500,
   + = 600, - = 600,
   * = 700, / = 700, // = 700,
   ** = 800;

% Assignment.
OPERATOR
   := ((INTEGER*2, INTEGER, REAL, REAL*8, COMPLEX, COMPLEX*16),
       (INTEGER*2, INTEGER, REAL, REAL*8, COMPLEX, COMPLEX*16)) = ('&1 = &2;'),
   := (COMPLEX, (REAL*8, COMPLEX*16)) = ('&1 = cmplx(&2, kind=4);'),
   := (REAL*8, (COMPLEX, COMPLEX*16)) = ('&1 = dble(&2);'),
   := (REAL, (REAL*8, COMPLEX)) = ('&1 = real(&2);'),
   := (REAL, COMPLEX*16) = ('&1 = real(&2, 4);'),
   := (INTEGER, (INTEGER*2, INTEGER, REAL, REAL*8, COMPLEX, COMPLEX*16)) = ('&1 = int(&2);'),
   := (INTEGER, (INTEGER*2, INTEGER)) = ('&1 = &2;'),
   := (INTEGER*2, (INTEGER*2, INTEGER, REAL, REAL*8, COMPLEX, COMPLEX*16)) = ('&1 = int(&2, 2);'),
   := (INTEGER*2, INTEGER*2) = ('&1 = &2;'),
   := ((LOGICAL*1, LOGICAL), (LOGICAL*1, LOGICAL)) = ('&1 = &2;');

% Sums.
OPERATOR
   + ((INTEGER*2, INTEGER, REAL, REAL*8, COMPLEX, COMPLEX*16),
      (INTEGER*2, INTEGER, REAL, REAL*8, COMPLEX, COMPLEX*16)) = COMPLEX*16 ('&1 + &2'),
   + ((INTEGER*2, INTEGER, REAL, REAL*8, COMPLEX),
      (INTEGER*2, INTEGER, REAL, REAL*8, COMPLEX)) = COMPLEX ('&1 + &2'),
   + (COMPLEX, REAL*8) = COMPLEX ('&1 + real(&2)'),
   + (REAL*8, COMPLEX) = COMPLEX ('real(&1) + &2'),
   + ((INTEGER*2, INTEGER, REAL, REAL*8), (INTEGER*2, INTEGER, REAL, REAL*8)) = REAL*8 ('&1 + &2'),
   + ((INTEGER*2, INTEGER, REAL), (INTEGER*2, INTEGER, REAL)) = REAL ('&1 + &2'),
   + ((INTEGER*2, INTEGER), (INTEGER*2, INTEGER)) = INTEGER ('&1 + &2'),
   + (INTEGER*2, INTEGER*2) = INTEGER ('int(&1) + &2');

% Differences.
OPERATOR
   - ((INTEGER*2, INTEGER, REAL, REAL*8, COMPLEX, COMPLEX*16),
      (INTEGER*2, INTEGER, REAL, REAL*8, COMPLEX, COMPLEX*16)) = COMPLEX*16 ('&1 - &2'),
   - ((INTEGER*2, INTEGER, REAL, REAL*8, COMPLEX),
      (INTEGER*2, INTEGER, REAL, REAL*8, COMPLEX)) = COMPLEX ('&1 - &2'),
   - (COMPLEX, REAL*8) = COMPLEX ('&1 - real(&2)'),
   - (REAL*8, COMPLEX) = COMPLEX ('real(&1) - &2'),
   - ((INTEGER*2, INTEGER, REAL, REAL*8), (INTEGER*2, INTEGER, REAL, REAL*8)) = REAL*8 ('&1 - &2'),
   - ((INTEGER*2, INTEGER, REAL), (INTEGER*2, INTEGER, REAL)) = REAL ('&1 - &2'),
   - ((INTEGER*2, INTEGER), (INTEGER*2, INTEGER)) = INTEGER ('&1 - &2'),
   - (INTEGER*2, INTEGER*2) = INTEGER ('int(&1) - &2');

% Products.
OPERATOR
   * ((INTEGER*2, INTEGER, REAL, REAL*8, COMPLEX, COMPLEX*16),
      (INTEGER*2, INTEGER, REAL, REAL*8, COMPLEX, COMPLEX*16)) = COMPLEX*16 ('&1*&2'),
   * ((INTEGER*2, INTEGER, REAL, REAL*8, COMPLEX),
      (INTEGER*2, INTEGER, REAL, REAL*8, COMPLEX)) = COMPLEX ('&1*&2'),
   * (COMPLEX, REAL*8) = COMPLEX ('&1*real(&2)'),
   * (REAL*8, COMPLEX) = COMPLEX ('real(&1)*&2'),
   * ((INTEGER*2, INTEGER, REAL, REAL*8), (INTEGER*2, INTEGER, REAL, REAL*8)) = REAL*8 ('&1*&2'),
   * ((INTEGER*2, INTEGER, REAL), (INTEGER*2, INTEGER, REAL)) = REAL ('&1*&2'),
   * ((INTEGER*2, INTEGER), (INTEGER*2, INTEGER)) = INTEGER ('&1*&2'),
   * (INTEGER*2, INTEGER*2) = INTEGER ('int(&1)*&2');

% Quotients.
OPERATOR
   / ((INTEGER*2, INTEGER, REAL, REAL*8, COMPLEX, COMPLEX*16),
      (INTEGER*2, INTEGER, REAL, REAL*8, COMPLEX, COMPLEX*16)) = COMPLEX*16 ('&1/&2'),
   / ((INTEGER*2, INTEGER, REAL, REAL*8, COMPLEX),
      (INTEGER*2, INTEGER, REAL, REAL*8, COMPLEX)) = COMPLEX ('&1/&2'),
   / (COMPLEX, REAL*8) = COMPLEX ('&1/real(&2)'),
   / (REAL*8, COMPLEX) = COMPLEX ('real(&1)/&2'),
   / ((INTEGER*2, INTEGER, REAL, REAL*8), (INTEGER*2, INTEGER, REAL, REAL*8)) = REAL*8 ('&1/&2'),
   / ((INTEGER*2, INTEGER, REAL), (INTEGER*2, INTEGER, REAL)) = REAL ('&1/&2'),
   / ((INTEGER*2, INTEGER), (INTEGER*2, INTEGER)) = INTEGER ('&1/&2'),
   / (INTEGER*2, INTEGER*2) = INTEGER ('int(&1)/&2');

% Powers.
OPERATOR
   ** (COMPLEX*16, (INTEGER*2, INTEGER)) = COMPLEX*16 ('&1**&2'),
   ** (COMPLEX, (INTEGER*2, INTEGER)) = COMPLEX ('&1**&2'),
   ** ((INTEGER*2, INTEGER, REAL, REAL*8), (INTEGER*2, INTEGER, REAL, REAL*8)) = REAL*8 ('&1**&2'),
   ** ((INTEGER*2, INTEGER, REAL), (INTEGER*2, INTEGER, REAL)) = REAL ('&1**&2'),
   ** ((INTEGER*2, INTEGER), (INTEGER*2, INTEGER)) = INTEGER ('&1**&2'),
   ** (INTEGER*2, INTEGER*2) = INTEGER ('int(&1)**&2');

% Remainders, which have the sign of the dividend.
OPERATOR
   // ((INTEGER*2, INTEGER, REAL, REAL*8),
       (INTEGER*2, INTEGER, REAL, REAL*8)) = REAL*8 ('mod(dble(&1), dble(&2))'),
   // (REAL*8, REAL*8) = REAL*8 ('mod(&1, &2)'),
   // ((INTEGER*2, INTEGER, REAL), (INTEGER*2, INTEGER, REAL)) = REAL ('mod(real(&1), real(&2))'),
   // (REAL, REAL) = REAL ('mod(&1, &2)'),
   // ((INTEGER*2, INTEGER), (INTEGER*2, INTEGER)) = INTEGER ('mod(int(&1), int(&2))'),
   // (INTEGER, INTEGER) = INTEGER ('mod(&1, &2)');

% Signs.
OPERATOR
   + ((INTEGER*2, INTEGER, REAL, REAL*8, COMPLEX, COMPLEX*16)) = COMPLEX*16 ('+&1'),
   - ((INTEGER*2, INTEGER, REAL, REAL*8, COMPLEX, COMPLEX*16)) = COMPLEX*16 ('-&1'),
   + (COMPLEX) = COMPLEX ('+&1'), - (COMPLEX) = COMPLEX ('-&1'),
   + (REAL*8) = REAL*8 ('+&1'), - (REAL*8) = REAL*8 ('-&1'),
   + (REAL) = REAL ('+&1'), - (REAL) = REAL ('-&1'),
   + (INTEGER) = INTEGER ('+&1'), - (INTEGER) = INTEGER ('-&1'),
   + (INTEGER*2) = INTEGER ('int(&1)'), - (INTEGER*2) = INTEGER ('-int(&1)');

% Comparisons. Fixed form gets their dotted spellings.
OPERATOR
   =  ((INTEGER*2, INTEGER, REAL, REAL*8), (INTEGER*2, INTEGER, REAL, REAL*8)) = LOGICAL ('&1 == &2'),
   ¬= ((INTEGER*2, INTEGER, REAL, REAL*8), (INTEGER*2, INTEGER, REAL, REAL*8)) = LOGICAL ('&1 /= &2'),
   <  ((INTEGER*2, INTEGER, REAL, REAL*8), (INTEGER*2, INTEGER, REAL, REAL*8)) = LOGICAL ('&1 < &2'),
   <= ((INTEGER*2, INTEGER, REAL, REAL*8), (INTEGER*2, INTEGER, REAL, REAL*8)) = LOGICAL ('&1 <= &2'),
   >  ((INTEGER*2, INTEGER, REAL, REAL*8), (INTEGER*2, INTEGER, REAL, REAL*8)) = LOGICAL ('&1 > &2'),
   >= ((INTEGER*2, INTEGER, REAL, REAL*8), (INTEGER*2, INTEGER, REAL, REAL*8)) = LOGICAL ('&1 >= &2'),
   ¬< ((INTEGER*2, INTEGER, REAL, REAL*8), (INTEGER*2, INTEGER, REAL, REAL*8)) = LOGICAL ('&1 >= &2'),
   ¬> ((INTEGER*2, INTEGER, REAL, REAL*8), (INTEGER*2, INTEGER, REAL, REAL*8)) = LOGICAL ('&1 <= &2');

% Logic.
OPERATOR
   & ((LOGICAL*1, LOGICAL), (LOGICAL*1, LOGICAL)) = LOGICAL ('&1 .and. &2'),
   & (LOGICAL*1, LOGICAL*1) = LOGICAL ('logical(&1 .and. &2, 4)'),
   | ((LOGICAL*1, LOGICAL), (LOGICAL*1, LOGICAL)) = LOGICAL ('&1 .or. &2'),
   | (LOGICAL*1, LOGICAL*1) = LOGICAL ('logical(&1 .or. &2, 4)'),
   ¬ (LOGICAL) = LOGICAL ('.not. &1'),
   ¬ (LOGICAL*1) = LOGICAL ('logical(.not. &1, 4)');
