   for ({i = 1; i < 3; i += 1)
      x = 1
   end
