# FLEX's routines for the fundamental modes, which serve all four I/O statements.
# A routine is unformatted or uses free format. Its twin, whose name ends in f, takes a format's values.

define(PLAIN(name, kind, size, as_text),
subroutine name(x)
   use flex_fields
   implicit none
   kind x
   character(size) bytes
   if (is_binary()) {
      bytes = transfer(x, bytes)
      call move_bytes(bytes)
      if (is_inward())
         x = transfer(bytes, x)
   }
   else
      call as_text
end)

define(WITH_WIDTH(name, kind, as_text),
subroutine name(x, width)
   use flex_fields
   implicit none
   kind x
   integer width
   if (width > 0)
      call as_text
end)

define(WITH_PLACES(name, kind, mover),
subroutine name(x, letter, width, places, scale)
   use flex_fields
   implicit none
   kind x
   character letter
   integer width, places, scale
   if (width > 0)
      call mover(x, letter, width, places, scale)
end)

PLAIN(flex_i2, integer(2), 2, move_short(x, FREE_FORMAT))
PLAIN(flex_i4, integer, 4, move_integer(x, FREE_FORMAT, 13, huge(x)))
PLAIN(flex_l1, logical(1), 1, move_small_logical(x, FREE_FORMAT))
PLAIN(flex_l4, logical, 4, move_logical(x, FREE_FORMAT, 12))
PLAIN(flex_r4, real, 4, move_single(x, ' ', FREE_FORMAT, 0, 0))
PLAIN(flex_r8, double precision, 8, move_double(x, ' ', FREE_FORMAT, 0, 0))
PLAIN(flex_c8, complex, 8, move_complex(x, ' ', FREE_FORMAT, 0, 0))
PLAIN(flex_c16, complex(8), 16, move_double_complex(x, ' ', FREE_FORMAT, 0, 0))

WITH_WIDTH(flex_i2f, integer(2), move_short(x, width))
WITH_WIDTH(flex_i4f, integer, move_integer(x, width, 13, huge(x)))
WITH_WIDTH(flex_l1f, logical(1), move_small_logical(x, width))
WITH_WIDTH(flex_l4f, logical, move_logical(x, width, 12))
WITH_PLACES(flex_r4f, real, move_single)
WITH_PLACES(flex_r8f, double precision, move_double)
WITH_PLACES(flex_c8f, complex, move_complex)
WITH_PLACES(flex_c16f, complex(8), move_double_complex)

subroutine flex_ch(text)
   use flex_fields
   implicit none
   character(*) text
   call put(streams(now), text)
end
