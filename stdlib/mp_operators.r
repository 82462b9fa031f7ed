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

integer function mpw(w)
   use flex_numbers
   implicit none
   integer w
   return (from_word(w))
end

integer function mpi(a)
   use flex_numbers
   implicit none
   integer a
   return (to_word(a))
end

integer function mpn(a)
   use flex_numbers
   implicit none
   integer a
   return (combine(0, a, -1))
end

integer function mpa(a, b)
   use flex_numbers
   implicit none
   integer a, b
   return (combine(a, b, 1))
end

integer function mpaw(a, w)
   use flex_numbers
   implicit none
   integer a, w
   return (combine(a, from_word(w), 1))
end

integer function mps(a, b)
   use flex_numbers
   implicit none
   integer a, b
   return (combine(a, b, -1))
end

integer function mpsw(a, w)
   use flex_numbers
   implicit none
   integer a, w
   return (combine(a, from_word(w), -1))
end

integer function mpm(a, b)
   use flex_numbers
   implicit none
   integer a, b
   return (times(a, b))
end

integer function mpmw(a, w)
   use flex_numbers
   implicit none
   integer a, w
   return (times(a, from_word(w)))
end

integer function mpd(a, b)
   use flex_numbers
   implicit none
   integer a, b
   return (divided(a, b, .false.))
end

integer function mpdw(a, w)
   use flex_numbers
   implicit none
   integer a, w
   return (divided(a, from_word(w), .false.))
end

integer function mpr(a, b)
   use flex_numbers
   implicit none
   integer a, b
   return (divided(a, b, .true.))
end

integer function mprw(a, w)
   use flex_numbers
   implicit none
   integer a, w
   return (to_word(divided(a, from_word(w), .true.)))
end

integer function mpxw(a, w)
   use flex_numbers
   implicit none
   integer a, w
   return (power(a, w))
end

logical function mpceq(a, b)
   use flex_numbers
   implicit none
   integer a, b
   return (order(a, b) == 0)
end

logical function mpceqw(a, w)
   use flex_numbers
   implicit none
   integer a, w
   return (order(a, from_word(w)) == 0)
end

logical function mpcne(a, b)
   use flex_numbers
   implicit none
   integer a, b
   return (order(a, b) != 0)
end

logical function mpcnew(a, w)
   use flex_numbers
   implicit none
   integer a, w
   return (order(a, from_word(w)) != 0)
end

logical function mpclt(a, b)
   use flex_numbers
   implicit none
   integer a, b
   return (order(a, b) < 0)
end

logical function mpcltw(a, w)
   use flex_numbers
   implicit none
   integer a, w
   return (order(a, from_word(w)) < 0)
end

logical function mpcle(a, b)
   use flex_numbers
   implicit none
   integer a, b
   return (order(a, b) <= 0)
end

logical function mpclew(a, w)
   use flex_numbers
   implicit none
   integer a, w
   return (order(a, from_word(w)) <= 0)
end

logical function mpcgt(a, b)
   use flex_numbers
   implicit none
   integer a, b
   return (order(a, b) > 0)
end

logical function mpcgtw(a, w)
   use flex_numbers
   implicit none
   integer a, w
   return (order(a, from_word(w)) > 0)
end

logical function mpcge(a, b)
   use flex_numbers
   implicit none
   integer a, b
   return (order(a, b) >= 0)
end

logical function mpcgew(a, w)
   use flex_numbers
   implicit none
   integer a, w
   return (order(a, from_word(w)) >= 0)
end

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
