   call early
   late
   procedure early { x = 1 }
   procedure early { x = 2 }
   procedure two (a, b) recursive 5 forward
   procedure never forward
   two (1)
   early ()
   x = early
   procedure two recursive 6 { x = 3 }
   procedure bare x = 4
   procedure endless recursive { x = 5 }
   end
