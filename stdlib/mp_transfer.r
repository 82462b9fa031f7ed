# Multiple-precision numbers as decimal text, and as FLEX's I/O statements transfer them.

module flex_decimals
   use flex_fields
   use flex_numbers
   implicit none

contains

   # The text has passed is_integer.
   integer function from_text(text)
      character(*) text
      integer a, i, place, at, weight
      a = new_number(len(text) / PLACES + 1)
      place = 0
      do i = len(text), 1, -1
         if (scan(text(i:i), NUMERALS) > 0) {
            at = place / PLACES + 1
            weight = 10**mod(place, PLACES)
            numbers(a)%digits(at) += weight * (ichar(text(i:i)) - ichar('0'))
            place += 1
         }
      call settle(numbers(a), merge(-1, 1, scan(text, '-') > 0))
      return (a)
   end function

   # Free format is an ordinary integer's, widened as far as it takes to keep two blanks in front.
   subroutine put_number(it, width)
      type(number) it
      integer width, i, last, start
      character(:), allocatable :: text
      last = PLACES * it%used + 2
      allocate(character(last) :: text)
      text(:2) = '00'
      do i = 1, it%used
         write(text(last - PLACES * i + 1:last - PLACES * (i - 1)), '(i9.9)') it%digits(i)
      start = verify(text(:last - 1), '0')
      if (start == 0)
         start = last
      if (it%sign < 0) {
         start -= 1
         text(start:start) = '-'
      }
      call put_right(text(start:), merge(max(13, last - start + 3), width, width == FREE_FORMAT))
   end subroutine

   subroutine move_text(a, width)
      integer a, width
      character(:), allocatable :: field
      logical is_found
      if (!is_inward()) {
         call check(a)
         call put_number(numbers(a), width)
         return
      }
      call take_field(streams(now), width, field, is_found)
      if (!is_found)
         return
      if (!is_integer(field))
         call reject(field, 'an integer')
      call assign_number(a, from_text(field))
   end subroutine

   # Unformatted, a number is its count of digits, with its sign, and then the digits.
   subroutine move_digits(a)
      integer a, b, signed_count, i
      signed_count = 0
      b = a
      if (!is_inward()) {
         call check(a)
         signed_count = numbers(a)%sign * numbers(a)%used
      }
      call flex_i4(signed_count)
      if (is_inward())
         b = new_number(abs(signed_count))
      do i = 1, abs(signed_count)
         call flex_i4(numbers(b)%digits(i))
      if (!is_inward())
         return
      if (any(numbers(b)%digits < 0 | numbers(b)%digits >= BASE))
         call give_up_at(streams(now), 'this is no multiple-precision number')
      call settle(numbers(b), sign(1, signed_count))
      call assign_number(a, b)
   end subroutine

end module

subroutine flex_im(a)
   use flex_decimals
   implicit none
   integer a
   if (is_binary())
      call move_digits(a)
   else
      call move_text(a, FREE_FORMAT)
   call spend(a)
end

subroutine flex_imf(a, width)
   use flex_decimals
   implicit none
   integer a, width
   if (width > 0)
      call move_text(a, width)
   call spend(a)
end

integer function mptext(text)
   use flex_decimals
   implicit none
   character(*) text
   if (!is_integer(text))
      call give_up("MP '" // text // "' is not an integer")
   return (from_text(text))
end
