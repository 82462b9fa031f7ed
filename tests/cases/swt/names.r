# Case counts, underscores do not, and no long name is taken for one of Fortran's.
linkage first_routine, first_routine_too

   real function fraction (x)
   real x
   return (x + 100.0)
   end

   integer function Max (a, b)
   integer a, b
   return (a + b)
   end

   subroutine first_routine (n)
   n = 1
   end

   subroutine first_routine_too (n)
   n = 2
   end

   integer top, Top, TOP, topaa0, line_count, lineCount, a$b, a_b, $x, Max, Integer, position
   real fraction
   double_precision big
   double precision small
   top = 1; Top = 2; TOP = 3; topaa0 = 4; line_count = 5; lineCount = 6
   a$b = 7; ab = 8; $x = 9; Integer = 10
   write (6, 1) t_o_p, T_op, TOP, topaa0, linecount, line_Count, a$b, a_b_, $x, Integer
   call firstroutine (i); call first_routine_too (j)
   write (6, 1) i, j, Max (3, 4), max (3, 4), int (fraction (1.5))
   big = 1.5D2; small = 2.E-1
   if (1.LT.2 .AND. .TRUE.)
      write (6, fmt=2, iostat=position) big, small
   write (6, 1) (position, position = 1, 3)
1  format (10I4)
2  format (2F8.2:1X)
   end
