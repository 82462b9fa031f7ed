   select (k)
      when (1, 2) x = 1
      when ('a'c, 2) x = 2
         x = 3
      when (4) x = 4
      when (5) x = 5
   select
      when (k < 0) x = y when (k == 0) x = z
      when (k > 1) break
   ifany
   end
