   case k + 1 { x = 1 }
   end
