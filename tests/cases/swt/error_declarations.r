10 integer k
   INTEGER n
   local
   linkage a b
   stmtfunc f = 1
%2& , 1
   for (i = 1; i < 2) x = 1
   end
