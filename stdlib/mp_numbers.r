# The store of multiple-precision numbers, and signed arithmetic on their handles.
#
# A variable owns its number. The result of an operation is loose, and the operation that uses it frees it.
# Handle 0 is always zero, so that is the value of a variable that has not been given one.

module flex_numbers
   use flex_digits
   use flex_records, only: give_up
   implicit none

   integer, parameter :: UNUSED = 0, LOOSE = 1, OWNED = 2

   type number
      integer :: state = UNUSED
      integer :: sign = 0                  # -1, 0 or 1
      integer :: used = 0                  # how many digits
      integer :: next_unused = 0
      integer, allocatable :: digits(:)
   end type

   type(number), allocatable :: numbers(:)
   integer :: first_unused = 0

contains

   subroutine grow_store()
      type(number), allocatable :: more(:)
      integer, allocatable :: digits(:)
      integer a, old
      if (!allocated(numbers)) {
         allocate(numbers(0:0))
         allocate(numbers(0)%digits(0))
         numbers(0)%state = OWNED
      }
      old = size(numbers)
      allocate(more(0:2 * old - 1))
      do a = 0, old - 1 {
         call move_alloc(numbers(a)%digits, digits)
         more(a) = numbers(a)
         call move_alloc(digits, more(a)%digits)
      }
      do a = old, 2 * old - 1 {
         more(a)%next_unused = first_unused
         first_unused = a
      }
      call move_alloc(more, numbers)
   end subroutine

   # A loose number with this many digits, all zero.
   integer function new_number(used)
      integer used, a, status
      if (first_unused == 0)
         call grow_store()
      a = first_unused
      first_unused = numbers(a)%next_unused
      allocate(numbers(a)%digits(used), source=0, stat=status)
      if (status != 0)
         call give_up('there is no room for a multiple-precision number this large')
      numbers(a)%state = LOOSE
      numbers(a)%used = used
      numbers(a)%sign = 0
      return (a)
   end function

   # Drops leading zeros, and sets the sign.
   subroutine settle(it, sign)
      type(number) it
      integer sign
      for ( ; it%used > 0; it%used -= 1)
         if (it%digits(it%used) != 0)
            break
      it%sign = merge(sign, 0, it%used > 0)
   end subroutine

   integer function state_of(a)
      integer a
      if (!allocated(numbers))
         call grow_store()
      if (a < 0 | a >= size(numbers))
         return (UNUSED)
      return (numbers(a)%state)
   end function

   logical function is_loose(a)
      integer a
      return (state_of(a) == LOOSE)
   end function

   subroutine set_state(a, state)
      integer a, state
      call check(a)
      if (a != 0)
         numbers(a)%state = state
   end subroutine

   subroutine check(a)
      integer a
      if (state_of(a) == UNUSED)
         call give_up('a multiple-precision number has been freed: only := may copy one')
   end subroutine

   # An operation has used this number.
   subroutine spend(a)
      integer a
      if (is_loose(a)) {
         deallocate(numbers(a)%digits)
         numbers(a)%state = UNUSED
         numbers(a)%next_unused = first_unused
         first_unused = a
      }
   end subroutine

   # The variable a keeps its handle, and takes the digits of b, or of a copy if b is another variable.
   subroutine assign_number(a, b)
      integer a, b, source
      source = b
      if (!is_loose(b))
         source = combine(b, 0, 1)
      if (state_of(a) != OWNED | a == 0) {
         a = source
         numbers(a)%state = OWNED
         return
      }
      numbers(a)%digits = numbers(source)%digits(:numbers(source)%used)
      numbers(a)%used = numbers(source)%used
      numbers(a)%sign = numbers(source)%sign
      call spend(source)
   end subroutine

   integer function from_word(w)
      integer w, a
      integer(WIDE) magnitude
      magnitude = abs(int(w, WIDE))
      a = new_number(2)
      numbers(a)%digits(1) = int(mod(magnitude, BASE))
      numbers(a)%digits(2) = int(magnitude / BASE)
      call settle(numbers(a), sign(1, w))
      return (a)
   end function

   integer function to_word(a)
      integer a, i
      integer(WIDE) value
      call check(a)
      value = 0
      do i = min(numbers(a)%used, 2), 1, -1
         value = value * BASE + numbers(a)%sign * numbers(a)%digits(i)
      if (numbers(a)%used > 2 | value > huge(0) | value + huge(0) < -1)
         call give_up('a multiple-precision number is too large for an INTEGER')
      call spend(a)
      return (int(value))
   end function

   # Negative, zero or positive, as a is less than, equal to or greater than b.
   integer function order(a, b)
      integer a, b
      call check(a)
      call check(b)
      order = numbers(a)%sign - numbers(b)%sign
      if (order == 0)
         order = numbers(a)%sign * compare_sizes(numbers(a), numbers(b))
      call spend(a)
      call spend(b)
   end function

   integer function compare_sizes(x, y)
      type(number) x, y
      return (compare_digits(x%digits(:x%used), y%digits(:y%used)))
   end function

   # a + b if factor is 1, and a - b if it is -1.
   integer function combine(a, b, factor)
      integer a, b, factor, c
      call check(a)
      call check(b)
      c = new_number(max(numbers(a)%used, numbers(b)%used) + 1)
      if (compare_sizes(numbers(a), numbers(b)) >= 0)
         call add_smaller(numbers(a), numbers(a)%sign, numbers(b), factor * numbers(b)%sign, numbers(c))
      else
         call add_smaller(numbers(b), factor * numbers(b)%sign, numbers(a), numbers(a)%sign, numbers(c))
      call spend(a)
      call spend(b)
      return (c)
   end function

   subroutine add_smaller(large, large_sign, small, small_sign, total)
      type(number) large, small, total
      integer large_sign, small_sign
      integer(WIDE) carry
      total%digits(:large%used) = large%digits(:large%used)
      call accumulate(total%digits, small%digits(:small%used), int(large_sign * small_sign, WIDE), carry)
      call settle(total, large_sign)
   end subroutine

   integer function times(a, b)
      integer a, b, c
      call check(a)
      call check(b)
      c = new_number(numbers(a)%used + numbers(b)%used)
      call multiply_digits(numbers(a)%digits(:numbers(a)%used), numbers(b)%digits(:numbers(b)%used), numbers(c)%digits)
      call settle(numbers(c), numbers(a)%sign * numbers(b)%sign)
      call spend(a)
      call spend(b)
      return (c)
   end function

   # The quotient, rounded towards zero, or the remainder.
   integer function divided(a, b, wants_remainder)
      integer a, b, quotient, rest, used
      logical wants_remainder
      call check(a)
      call check(b)
      if (numbers(b)%sign == 0)
         call give_up('a multiple-precision number is divided by zero')
      used = numbers(a)%used
      quotient = new_number(used)
      rest = new_number(used + 1)
      numbers(rest)%digits(:used) = numbers(a)%digits(:used)
      call divide_digits(numbers(rest)%digits, numbers(b)%digits(:numbers(b)%used), numbers(quotient)%digits)
      call settle(numbers(quotient), numbers(a)%sign * numbers(b)%sign)
      call settle(numbers(rest), numbers(a)%sign)
      call spend(a)
      call spend(b)
      call spend(merge(quotient, rest, wants_remainder))
      return (merge(rest, quotient, wants_remainder))
   end function

   # As with Fortran's integers, a negative power is a quotient: zero, unless a is 1 or -1.
   integer function power(a, w)
      integer a, w, bit, state, exponent, c
      state = state_of(a)
      call set_state(a, OWNED)
      exponent = merge(2 + modulo(w, 2), w, w < 0)
      c = from_word(1)
      do bit = bit_size(w) - leadz(exponent) - 1, 0, -1 {
         c = times(c, c)
         if (btest(exponent, bit))
            c = times(c, a)
      }
      call set_state(a, state)
      call spend(a)
      if (w < 0)
         c = divided(from_word(1), c, .false.)
      return (c)
   end function

end module
