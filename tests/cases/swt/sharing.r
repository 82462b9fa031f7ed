# Procedures share undeclared variables, formats and functions, and `return` leaves the whole unit.
   integer function search (n, twice)
   integer n, twice, iabs

   procedure give (value) forward
   procedure try (limit) {
      integer limit
      if (twice (n) > iabs (limit))
         give (limit)
      write (6, 10) limit
      }

   try (-20)
   try (5)
   return (0)

   procedure give {
      integer value
      return (value)
      }
10 format ('passed', i4)
   end

   integer function double (n)
   return (2 * n)
   end

   procedure a recursive 2 { }
   implicit integer (A-C)
   integer search, double, result
   external double
   integer list
   common /x/ unused (2) /y/ list (2)
   procedure set { count = 3; list (1) = 1; c = list (1); x = 0.5; to = 2.5 }
   procedure get {
      write (6, 20) count / 2 * c, x + to
20    format (i4, f5.1)
      }
   procedure sum { do i = 1, 2; get }
   procedure finish { return }
   a; set
   call sum
   do i = 1, 3; {
      result = search (i * 4, double)
      write (6, 20) result
      }
   finish
   write (6, 20) -1
   end
