   define (EOS, -8r12)
   string first "a"
   define (EOS, ('$'c))
   stringtable where, second, "b"
   undefine (EOS)
   string third "c"
   write (6, '(6i4)') first, second, third
   end
