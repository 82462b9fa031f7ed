   character line (MAXLINE)
   integer getlin, ctoi, type, i, v
   write (6, '(5i7)') 'A'c, NEWLINE, :177777, 2 * :100000, EOS
   call show ("ab"s, "a"v)
   i = getlin (line, STDIN); i = 1
   v = ctoi (line, i); v |= 1
   if (type (line (i)) == LETTER) call putdec (-v, 4)
   call putlin (line (i), STDOUT)
   stop
   write (6, *) "not reached"
   end

   subroutine show (unpacked, varying)
   integer unpacked (3), varying (2)
   write (6, '(5i7)') unpacked, varying
   end
