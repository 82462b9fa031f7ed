# Declarations may stand anywhere, and escapes choose their stream.
   n = 1
   data m /4/
   equivalence (m, same)
   if (n == 1) 5 {
      integer same
      stmtfunc cube (i) = i * square (i)
      }
%1 character*5 word,
%1& other
%2 data word /'Hello'/
%other = 'x' //
%&   'y'
%%c a comment
%%   10 format (a, 1x, a,
%%     $ 2i4)
%3write (6, 10) word, other, m, n
   do 30 n = 1, 0
30 continue
   local n
   integer cube, square
   write (6, 20) same, cube (n + 1)
20 format (2i4)
   end

%%c between units
   integer function square (i)
   return (i * i)
   end
