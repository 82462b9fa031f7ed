# These procedures leave by `goto` and `break`, so both forms keep them in place.
   integer i, n, step
   procedure add (k) {
      integer k
      n += k
      if (n > 100) goto 10
      }
   n = 0; step = -2
   do i = 7, n + 1, step; {
      add (i)
      step = 100
      }
   write (6, 1) n, i
   do i = 1, 5; {
      procedure leave { if (i == 3) break }
      leave
      add (1)
      }
   write (6, 1) n, i
   repeat add (30)
10 write (6, 1) n
1  format (2i4)
   end
