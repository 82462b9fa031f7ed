   subroutine show (v, n)
   integer n, v (n)
   write (6, '(12i7)') v
   end

   integer a (0:7), d (2)
   data d /:17, 2r101/
   string joined 'a''b' _   # a comment
      "c"
   stringtable index, body, / -1, :10, 'x'c // "" /
      16rff _
      / NEWLINE, "q"
   a (7) = :177 + 2r1_1111 + 1_000
   write (6, '(12i7)') a (7), d, 'A'c, "'"c, '"' c, TAB, :100000
   call show (joined, 4)
   call show (index, 6)
   call show (body, 8)
   call show ("abc"v, 3)
   call show (""s, 1)
   write (6, '(a)') "it" "'s", "a.b"p, 'say "#" _ here'
   end
