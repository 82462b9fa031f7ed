# Values as the text of fields, in a format or in free format. Each routine reads or writes, as the statement asks.

module flex_fields
   use flex_records
   implicit none

   character(*), parameter :: BLANKS = ' ' // achar(9) // achar(13), NUMERALS = '0123456789'
   integer, parameter :: FREE_FORMAT = 0

contains

   # The next field of the input. In free format, a comma after a comma gives none.
   subroutine take_field(it, width, field, is_found)
      type(stream) it
      integer width
      character(:), allocatable :: field
      logical is_found
      call catch_up(it)
      is_found = .true.
      if (width == FREE_FORMAT)
         call take_word(it, field, is_found)
      else {
         field = repeat(' ', width)
         field(:) = it%record(min(it%passed, it%filled) + 1:it%filled)
         it%passed += width
         it%after_comma = .false.
      }
   end subroutine

   subroutine take_word(it, word, is_found)
      type(stream) it
      character(:), allocatable :: word
      logical is_found
      integer start, last
      repeat {
         start = verify(it%record(min(it%passed, it%filled) + 1:it%filled), BLANKS)
         if (start == 0) {
            call begin_record(it)
            call catch_up(it)
            next
         }
         it%passed += start
         is_found = it%record(it%passed:it%passed) != ','
         if (is_found)
            break
         if (it%after_comma)
            return
         it%after_comma = .true.
      }
      start = it%passed
      last = start + scan(it%record(start:it%filled), BLANKS // ',') - 2
      if (last < start)
         last = it%filled
      word = it%record(start:last)
      it%passed = min(last + 1, it%filled)
      it%after_comma = it%record(it%passed:it%passed) == ','
   end subroutine

   subroutine reject(field, what)
      character(*) field, what
      call give_up_at(streams(now), "'" // trim(adjustl(field)) // "' is not " // what)
   end subroutine

   # Writes text at the right of a field, or asterisks if it does not fit.
   subroutine put_right(text, width)
      character(*) text
      integer width
      if (len(text) > width)
         call put(streams(now), repeat('*', width))
      else
         call put(streams(now), repeat(' ', width - len(text)) // text)
   end subroutine

   # A blank field is zero. Otherwise it holds digits, perhaps after a sign.
   logical function is_integer(field)
      character(*) field
      integer start
      start = verify(field, ' ')
      if (start == 0)
         return (.true.)
      if (scan(field(start:start), '+-') > 0)
         start += 1
      return (verify(field(start:), NUMERALS // ' ') == 0 & scan(field, NUMERALS) > 0)
   end function

   subroutine move_integer(n, width, usual_width, most)
      integer n, width, usual_width, most, status, got
      character(:), allocatable :: field
      logical is_found
      if (!is_inward()) {
         call put_right(trim(decimal(n)), merge(usual_width, width, width == FREE_FORMAT))
         return
      }
      call take_field(streams(now), width, field, is_found)
      if (!is_found)
         return
      if (!is_integer(field))
         call reject(field, 'an integer')
      read(field, '(i' // decimal(len(field)) // ')', iostat=status) got
      if (status != 0 | got > most | got < -most - 1)
         call reject(field, 'within the range of its variable')
      n = got
   end subroutine

   subroutine move_short(n, width)
      integer(2) n
      integer width, wide
      wide = n
      call move_integer(wide, width, 8, int(huge(n)))
      if (is_inward())
         n = int(wide, 2)
   end subroutine

   function real_format(letter, width, places, scale)
      character letter
      integer width, places, scale
      character(48) real_format
      write(real_format, '(a, i0, 2a, i0, a, i0, a)') '(', scale, 'p,', letter, width, '.', max(places, 0), ')'
   end function

   subroutine put_double(x, letter, width, places, scale)
      double precision x
      character letter
      integer width, places, scale, shown, status
      character(:), allocatable :: field
      shown = places
      if (letter != 'F' & places <= 0 & scale <= 0)
         shown = max(1, width - 7)
      allocate(character(width) :: field)
      write(field, real_format(letter, width, shown, scale), iostat=status) x
      if (status != 0)
         field(:) = repeat('*', width)
      call put(streams(now), field)
   end subroutine

   subroutine take_double(x, width, places, scale, most)
      double precision x, most, got
      integer width, places, scale, status, start
      character(:), allocatable :: field
      logical is_found
      call take_field(streams(now), width, field, is_found)
      if (!is_found)
         return
      start = verify(field, ' +-.')
      status = 0
      if (field != ' ' & (start == 0 | verify(field, NUMERALS // ' +-.DEde') > 0))
         status = 1
      else if (start > 0)
         status = verify(field(start:start), NUMERALS)
      if (status == 0)
         read(field, real_format('F', len(field), places, scale), iostat=status) got
      if (status != 0)
         call reject(field, 'a number')
      else if (abs(got) > most)
         call reject(field, 'within the range of its variable')
      else
         x = got
   end subroutine

   subroutine move_double(x, letter, width, places, scale)
      double precision x
      character letter
      integer width, places, scale
      if (is_inward())
         call take_double(x, width, places, scale, huge(x))
      else if (width == FREE_FORMAT)
         call put_double(x, 'D', 23, 14, 0)
      else
         call put_double(x, letter, width, places, scale)
   end subroutine

   subroutine move_single(x, letter, width, places, scale)
      real x
      character letter
      integer width, places, scale
      double precision wide
      wide = x
      if (is_inward()) {
         call take_double(wide, width, places, scale, dble(huge(x)))
         x = real(wide)
      }
      else if (width == FREE_FORMAT)
         call put_double(wide, 'E', 16, 7, 0)
      else
         call put_double(wide, letter, width, places, scale)
   end subroutine

   # A complex value is two fields.
   define(MOVE_PARTS(name, precision, mover),
   subroutine name(z, letter, width, places, scale)
      complex(precision) z
      character letter
      integer width, places, scale
      real(precision) re, im
      re = real(z)
      im = aimag(z)
      call mover(re, letter, width, places, scale)
      call mover(im, letter, width, places, scale)
      if (is_inward())
         z = cmplx(re, im, precision)
   end subroutine)

   MOVE_PARTS(move_complex, 4, move_single)
   MOVE_PARTS(move_double_complex, 8, move_double)

   subroutine move_logical(truth, width, usual_width)
      logical truth, is_found
      integer width, usual_width, start
      character(:), allocatable :: field
      if (!is_inward()) {
         call put_right(merge('T', 'F', truth), merge(usual_width, width, width == FREE_FORMAT))
         return
      }
      call take_field(streams(now), width, field, is_found)
      if (!is_found)
         return
      start = max(verify(field, ' .'), 1)
      if (field != ' ' & scan(field(start:start), 'TtFf') == 0)
         call reject(field, 'a logical value')
      truth = scan(field(start:start), 'Tt') > 0
   end subroutine

   subroutine move_small_logical(truth, width)
      logical(1) truth
      integer width
      logical wide
      wide = truth
      call move_logical(wide, width, 14)
      if (is_inward())
         truth = wide
   end subroutine

end module
