   integer n, a (3), i
   integer*2 short
   bool flag
   real x
   n = 7; n += 1 + 2; n -= 4 - 1; n *= 1 + 1; n /= 3 - 1
   i = 2; a (2) = 29
   a (i) %= 5 + 5; a (i) |= 6; a (i) &= 8r16; a(i)^=3
   short = 12; short &= 10
   flag = TRUE; flag &= n > 100 | n == 7; flag ^= FALSE
   x = 7.5; x %= 2.0
   if (flag) n -= -1
   write (6, '(3i4, l2, f4.1)') n, a (2), short, flag, x
   end
