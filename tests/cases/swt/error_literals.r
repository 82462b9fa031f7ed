   n = 17r1 + 8r9 + :8 + 99999999999999999999r1
   n = 'ab'c + "a"x + 5hhello
   data d /"abc"s/
   call f ("never closed)
   string greeting "hello"s
   stringtable ix, tb, 1, n
   end
