   select (k) {
      when (1) x = 1
      }
   end
