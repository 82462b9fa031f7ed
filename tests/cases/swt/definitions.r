   include "=both=/shared.i"
   include HEADER
   integer YES, Top
   string empty ""
   YES = FROM_HEADER; Top = GIVEN
   write (6, '(3i4)') YES, empty, Top
   end
