   integer a, b, n
   procedure step (by) { integer by; a += by }
   n = 0
   for ({a = 1; b = 9}; a < b; {a += 1
                                b -= 1}) {
      if (a == 2) next
      n += a * b
      }
   write (6, 1) n, a, b
   for (step (-5);
        a < 7 && 14 / (7 - a) > 0;     # a comment
        if (a < 3) step (1)
        else step (2))
      do b = 1, 3; {
         if (b == 2) next 2
         n += 1
         }
   write (6, 1) n, a
   for (;;)
      select
         when (n > 60) break
      else
         n += 4
   write (6, 1) n,

      a _
      + 1
1  format (3i4)
   end
