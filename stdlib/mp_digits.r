# Arithmetic on magnitudes: arrays of digits in base 10**9, least significant first.
# An operand has no leading zero. The caller provides a result that is long enough, and it may get leading zeros.

module flex_digits
   implicit none

   integer, parameter :: WIDE = selected_int_kind(18), PLACES = 9
   integer(WIDE), parameter :: BASE = 10_WIDE**PLACES

contains

   # Negative, zero or positive, as a is less than, equal to or greater than b.
   integer function compare_digits(a, b)
      integer a(:), b(:), i
      if (size(a) != size(b))
         return (size(a) - size(b))
      for (i = size(a); i > 0; i -= 1)
         if (a(i) != b(i))
            return (a(i) - b(i))
      return (0)
   end function

   # Adds factor * b to a, which is no shorter. The carry out of a is left in carry, and is negative for a borrow.
   subroutine accumulate(a, b, factor, carry)
      integer a(:), b(:), i
      integer(WIDE) factor, carry, digit
      carry = 0
      do i = 1, size(a) {
         if (i <= size(b))
            carry += factor * b(i)
         else if (carry == 0)
            return
         carry += a(i)
         digit = modulo(carry, BASE)
         carry = (carry - digit) / BASE
         a(i) = int(digit)
      }
   end subroutine

   subroutine multiply_digits(a, b, result)
      integer a(:), b(:), result(:), i
      integer(WIDE) carry
      result = 0
      do i = 1, size(b)
         call accumulate(result(i:), a, int(b(i), WIDE), carry)
   end subroutine

   # Long division. `rest` holds the dividend and one leading zero, and is left holding the remainder.
   # Each digit is estimated from the leading digits, which puts it out by one at most, and then corrected.
   subroutine divide_digits(rest, b, quotient)
      integer rest(:), b(:), quotient(:), i, n
      integer(WIDE) digit, borrow, carry
      n = size(b)
      quotient = 0
      for (i = size(rest) - n; i > 0; i -= 1) {
         digit = int(leading(rest(i:i + n)) * BASE / leading(b), WIDE) + 1
         call accumulate(rest(i:i + n), b, -digit, borrow)
         for ( ; borrow < 0; borrow += carry) {
            call accumulate(rest(i:i + n), b, 1_WIDE, carry)
            digit -= 1
         }
         quotient(i) = int(digit)
      }
   end subroutine

   # The value of a, with the point after its last element.
   double precision function leading(a)
      integer a(:), i
      leading = 0
      do i = max(1, size(a) - 3), size(a)
         leading = leading / BASE + a(i)
   end function

end module
