% Integers of any size: INCLUDE 'mp.flex';
%
% An INTEGER*M is a handle on a number that the routines of the run-time library keep. Those whose names end in W take
% an ordinary integer, a word, as their second argument.

MODE INTEGER*M : INTEGER*4 READ(IO$IM) WRITE(IO$IM) INPUT(IO$IM) OUTPUT(IO$IM);

% Assignment and conversion. A literal holds a constant of any length: MP '-123456789012345678901234567890'.
OPERATOR
   := (INTEGER*M, INTEGER*M) = ('call mpe(&1, &2);'),
   := (INTEGER*M, INTEGER*4) = ('call mpew(&1, &2);'),
   := (INTEGER*4, INTEGER*M) = ('&1 = mpi(&2);'),
   MP (INTEGER*4) = INTEGER*M ('mpw(&1)'),
   MP (STRING) = INTEGER*M ('mptext(&1)');

% Arithmetic. As in Fortran, a quotient is rounded towards zero, and a remainder has the sign of the dividend.
OPERATOR
   + (INTEGER*M, INTEGER*M) = INTEGER*M ('mpa(&1, &2)'),
   + (INTEGER*M, INTEGER*4) = INTEGER*M ('mpaw(&1, &2)'),
   + (INTEGER*4, INTEGER*M) = INTEGER*M ('mpaw(&2, &1)'),
   - (INTEGER*M, INTEGER*M) = INTEGER*M ('mps(&1, &2)'),
   - (INTEGER*M, INTEGER*4) = INTEGER*M ('mpsw(&1, &2)'),
   - (INTEGER*4, INTEGER*M) = INTEGER*M ('mps(mpw(&1), &2)'),
   * (INTEGER*M, INTEGER*M) = INTEGER*M ('mpm(&1, &2)'),
   * (INTEGER*M, INTEGER*4) = INTEGER*M ('mpmw(&1, &2)'),
   * (INTEGER*4, INTEGER*M) = INTEGER*M ('mpmw(&2, &1)'),
   / (INTEGER*M, INTEGER*M) = INTEGER*M ('mpd(&1, &2)'),
   / (INTEGER*M, INTEGER*4) = INTEGER*M ('mpdw(&1, &2)'),
   / (INTEGER*4, INTEGER*M) = INTEGER*M ('mpd(mpw(&1), &2)'),
   // (INTEGER*M, INTEGER*M) = INTEGER*M ('mpr(&1, &2)'),
   // (INTEGER*M, INTEGER*4) = INTEGER*4 ('mprw(&1, &2)'),
   // (INTEGER*4, INTEGER*M) = INTEGER*M ('mpr(mpw(&1), &2)'),
   ** (INTEGER*M, INTEGER*4) = INTEGER*M ('mpxw(&1, &2)'),
   + (INTEGER*M) = INTEGER*M ('mpaw(&1, 0)'),
   - (INTEGER*M) = INTEGER*M ('mpn(&1)');

% Comparisons.
OPERATOR
   = (INTEGER*M, INTEGER*M) = LOGICAL*4 ('mpceq(&1, &2)'),
   = (INTEGER*M, INTEGER*4) = LOGICAL*4 ('mpceqw(&1, &2)'),
   = (INTEGER*4, INTEGER*M) = LOGICAL*4 ('mpceqw(&2, &1)'),
   ¬= (INTEGER*M, INTEGER*M) = LOGICAL*4 ('mpcne(&1, &2)'),
   ¬= (INTEGER*M, INTEGER*4) = LOGICAL*4 ('mpcnew(&1, &2)'),
   ¬= (INTEGER*4, INTEGER*M) = LOGICAL*4 ('mpcnew(&2, &1)'),
   < (INTEGER*M, INTEGER*M) = LOGICAL*4 ('mpclt(&1, &2)'),
   < (INTEGER*M, INTEGER*4) = LOGICAL*4 ('mpcltw(&1, &2)'),
   < (INTEGER*4, INTEGER*M) = LOGICAL*4 ('mpcgtw(&2, &1)'),
   <= (INTEGER*M, INTEGER*M) = LOGICAL*4 ('mpcle(&1, &2)'),
   <= (INTEGER*M, INTEGER*4) = LOGICAL*4 ('mpclew(&1, &2)'),
   <= (INTEGER*4, INTEGER*M) = LOGICAL*4 ('mpcgew(&2, &1)'),
   > (INTEGER*M, INTEGER*M) = LOGICAL*4 ('mpcgt(&1, &2)'),
   > (INTEGER*M, INTEGER*4) = LOGICAL*4 ('mpcgtw(&1, &2)'),
   > (INTEGER*4, INTEGER*M) = LOGICAL*4 ('mpcltw(&2, &1)'),
   >= (INTEGER*M, INTEGER*M) = LOGICAL*4 ('mpcge(&1, &2)'),
   >= (INTEGER*M, INTEGER*4) = LOGICAL*4 ('mpcgew(&1, &2)'),
   >= (INTEGER*4, INTEGER*M) = LOGICAL*4 ('mpclew(&2, &1)'),
   ¬< (INTEGER*M, INTEGER*M) = LOGICAL*4 ('mpcge(&1, &2)'),
   ¬< (INTEGER*M, INTEGER*4) = LOGICAL*4 ('mpcgew(&1, &2)'),
   ¬< (INTEGER*4, INTEGER*M) = LOGICAL*4 ('mpclew(&2, &1)'),
   ¬> (INTEGER*M, INTEGER*M) = LOGICAL*4 ('mpcle(&1, &2)'),
   ¬> (INTEGER*M, INTEGER*4) = LOGICAL*4 ('mpclew(&1, &2)'),
   ¬> (INTEGER*4, INTEGER*M) = LOGICAL*4 ('mpcgew(&2, &1)');
