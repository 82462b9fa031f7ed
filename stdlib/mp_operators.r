# The multiple-precision package's entry points, under the names that the templates of mp.flex use.
# Each argument is a handle, but those called `w` are ordinary integers. A loose argument is freed.

subroutine mpe(a, b)
   use flex_numbers
   implicit none
   integer a, b
   call assign_number(a, b)
end

subroutine mpew(a, w)
   use flex_numbers
   implicit none
   integer a, w
   call assign_number(a, from_word(w))
end

define(UNARY(name, operand, value),
integer function name(operand)
   use flex_numbers
   implicit none
   integer operand
   return (value)
end)

define(BINARY(kind, name, second, value),
kind function name(a, second)
   use flex_numbers
   implicit none
   integer a, second
   return (value)
end)

UNARY(mpw, w, from_word(w))
UNARY(mpi, a, to_word(a))
UNARY(mpn, a, combine(0, a, -1))

BINARY(integer, mpa, b, combine(a, b, 1))
BINARY(integer, mpaw, w, combine(a, from_word(w), 1))
BINARY(integer, mps, b, combine(a, b, -1))
BINARY(integer, mpsw, w, combine(a, from_word(w), -1))
BINARY(integer, mpm, b, times(a, b))
BINARY(integer, mpmw, w, times(a, from_word(w)))
BINARY(integer, mpd, b, divided(a, b, .false.))
BINARY(integer, mpdw, w, divided(a, from_word(w), .false.))
BINARY(integer, mpr, b, divided(a, b, .true.))
BINARY(integer, mprw, w, to_word(divided(a, from_word(w), .true.)))
BINARY(integer, mpxw, w, power(a, w))

BINARY(logical, mpceq, b, order(a, b) == 0)
BINARY(logical, mpceqw, w, order(a, from_word(w)) == 0)
BINARY(logical, mpcne, b, order(a, b) != 0)
BINARY(logical, mpcnew, w, order(a, from_word(w)) != 0)
BINARY(logical, mpclt, b, order(a, b) < 0)
BINARY(logical, mpcltw, w, order(a, from_word(w)) < 0)
BINARY(logical, mpcle, b, order(a, b) <= 0)
BINARY(logical, mpclew, w, order(a, from_word(w)) <= 0)
BINARY(logical, mpcgt, b, order(a, b) > 0)
BINARY(logical, mpcgtw, w, order(a, from_word(w)) > 0)
BINARY(logical, mpcge, b, order(a, b) >= 0)
BINARY(logical, mpcgew, w, order(a, from_word(w)) >= 0)

# Keeps a loose argument for a procedure that may use it many times, until the procedure's next call.
subroutine flex_keep(a, kept)
   use flex_numbers
   implicit none
   integer a, kept
   if (is_loose(a)) {
      call set_state(kept, LOOSE)
      call spend(kept)
      call set_state(a, OWNED)
      kept = a
   }
end

# Hands the number of a function's result over to the caller.
subroutine flex_loosen(a)
   use flex_numbers
   implicit none
   integer a
   call set_state(a, LOOSE)
end
