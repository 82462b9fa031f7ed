# Recursion with a stack of its own, scopes, and exits through choices.
define (MAXD, 20)
define (PUSH (x), { sp += 1; stack (sp) = x })
define (POP (x), { x = stack (sp); sp -= 1 })
define (DEBUG,#)
   integer sp, stack (100), moves, n, total, size, k, l
   longint big
   longreal ratio
   pointer p
   procedure hanoi (disks, from, to, via) recursive MAXD forward
   procedure fact (m) recursive MAXD forward
   sp = 0; moves = 0
   hanoi (4, 1, 3, 2)
   DEBUG print *, "never" {
   print *, moves, sp
   total = 1; fact (5); print *, total
   k = 1
   {  local k, l; integer k, l
      k = 5; l = 6
      for (n = 1; n <= 2; n += 1) { local k; real k; k = n / 2.0; print "(f4.1, i2)", k, l }
      procedure show { print *, k }
      show
   }
   show
   print *, k
   size = 0
   for (n = 1; n <= 3; n += 1)
      select (n)
         when (1)
            for (l = 1; ; l += 1)
               select
                  when (l > 2) next 2
               ifany size += 100
               else size += 1
         when (2) case n { size += 1000; break }
      ifany size += 10
   print *, size, n
   repeat { size -= 1; if (size > 0) next } until (size <= 0 || 1 / size == 7)
   print *, size
   big = 16r7fffffff; big ^= 2r1; ratio = 1; ratio /= 2 * 2; p = :17
   print "(i11, f5.2, i3)", big, ratio, p
   stop
   procedure hanoi {
      integer disks, from, to, via
      if (disks > 0) {
         PUSH (disks); PUSH (from); PUSH (to); PUSH (via)
         hanoi (disks - 1, from, stack (sp), stack (sp - 1))
         POP (via); POP (to); POP (from); POP (disks)
         moves += 1
         PUSH (from)
         call hanoi (disks - 1, via, to, stack (sp))
         sp -= 1
         }
      }
   procedure fact (ignored) recursive MAXD
   {
      integer m
      if (m > 1) { total *= m; fact (m - 1) }
      }
   end
