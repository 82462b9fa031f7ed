define (LOUD,#) define (QUIET,)
define (k, 5) define (s, 100) define (bump, 1000)
define (SAY (who, what), write (6, '(a)') "who:" "what")
define (COUNTED (x), { integer length; n = length (_x) })
define (PAIR (a, b), 1a b)
undefine (PAIR)
include "incl/shared.i"

   subroutine first
   integer n, PAIR
   n = k
   {
      local k
      integer k
      k = 1
      { local k; integer k; k = 2; n += k }
      n += k
      }
   procedure bump (s) forward
   n += s
   bump (20)
   procedure bump {
      integer s
      n += s
      }
   PAIR = k + s + FROM_HEADER
   write (6, '(2i5)') n, PAIR
   end

   integer n
   call first
   LOUD write (6, '(a)') "loud"
   QUIET SAY (me,hello)
   SAY (you)
   SAY (a,b,c)
   COUNTED ("abc" s)
   write (6, '(2i5)') n, b_ump
   COUNTED (
      "abcd"s)
   write (6, '(2i5)') n, _k
   end
