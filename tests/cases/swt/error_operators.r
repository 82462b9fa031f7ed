   if (a != b) x = 1
   x = a % b
   x = a && b
   if (a & (b || c)) x = 1
   if (a | b && c) x = 1
   if (f (a && b)) x = 1
   if (a && ) x = 1
   x = y &= 1
   x = a +
      b
   x = (a
   end
