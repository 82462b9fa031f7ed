   include ARGUMENT_DEFS
   include "=loop=/x"
   end
