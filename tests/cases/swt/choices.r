   integer function once (n)
   integer n
   n += 1
   return (n)
   end

   integer k, two, once, count
   two = 2
   do k = 0, 5; {
      select (k + 0.5)
         when (1, 2, -1) call putc ('a'c)
         when (two, 4) call putc ('b'c)      # an expression is compared before any constant
         when (3)
            if (k > 9) call putc ('?'c)
            else call putc ('c'c)
      else
         call putc ('-'c)
      select
         when (k == 1, k == 5 && 10 / (k - 1) == 2)
            select (k)
               when (7) ;
            if_any
               call putc ('?'c)
            else
               ;
         when (k > 2 && 6 / k == 2) {
            call putc ('!'c)
            next
            }
      ifany
         call putc ('+'c)
      case k {
         call putc ('1'c); { call putc ('2'c); call putc ('2'c) }
         ;
         10 if (k == 4) call putc ('4'c)
         }
      else
         call putc ('e'c)
      call putc (' 'c)
      }
   count = 0
   select (once (count))
      when (5, 6) call putc ('?'c)
      when (1) call putdec (count, 1)
   select ('7'c) when (SET_OF_LETTERS) call putc ('?'c); when (SET_OF_DIGITS) call putc ('d'c)
   call putc (NEWLINE)
   end
