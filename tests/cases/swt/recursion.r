# Only return points are stacked: parameters are assigned in order, and inner calls overwrite them.
   integer steps, i, saved (5), depth
   procedure odd (n) recursive 6 forward
   procedure even (n) recursive 6 {
      integer n
      select
         when (n > 0) odd (n - 1)
      ifany
         steps += 1
      }
   procedure odd recursive 6 {
      integer n
      if (n > 0) even (n - 1)
      }
   procedure swap (a, b) recursive 3 {
      integer a, b
      if (a < b) swap (b, a)
      write (6, 1) a, b
      }
   procedure restore { i = saved (depth) }
   procedure walk recursive 4 {
      depth += 1
      do i = 1, 2; {
         steps += 1
         saved (depth) = i
         if (depth < 3) walk
         restore
         }
      depth -= 1
      }
   steps = 0
   even (8)
   write (6, 1) steps
   swap (1, 2)
   steps = 0; depth = 0
   walk
   write (6, 1) steps
1  format (2i4)
   end
