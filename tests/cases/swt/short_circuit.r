# Each operand adds its digit to the trace, so the trace shows what was evaluated.
   logical function t (n)
   integer n, trace
   common trace
   trace = 10 * trace + n
   return (TRUE)
   end

   logical function f (n)
   logical t
   return (~t (n))
   end

   define (TRY (condition), {
      trace = 0
      if (condition) write (6, *) "yes", trace; else write (6, *) "no", trace
      })

   logical t, f
   integer trace, a (2), i, zero
   common trace
   TRY (f (1) && t (2))
   TRY (t (1) || t (2))
   TRY (t (1) && f (2) || t (3) && t (4))
   TRY (f (1) || t (2) && f (3) || f (4))
   TRY ((f (1) || t (2)) && (t (3) || t (4)))
   TRY (~(t (1) && f (2)) && ~ ~ (f (3) || ~(t (4) && t (5))))
   TRY (t (1) && trace == 1)
   TRY (1 < 2 & 2 < 1 && t (1) || 1 > 2 | 1 < 2)
   zero = 0
   TRY (zero ~= 0 && 1 / zero > 0)
   a (1) = 1; a (2) = 1; trace = 0
   i = 1
   while (i <= 2      # the subscript is checked
         && a (i) > 0)
      i += 1
   repeat {
      i -= 1
      if (i == 2) next
      trace += 1
      } until (i < 1 || a (i) == 0)
   if (i > 0 && a (i) > 0) trace = -1
   elif (i > 0 && a (i) < 0) trace = -2
   elif (i == 0 || a (i) == 0) trace *= 10
   else trace = -3
   write (6, *) i, trace
   end
