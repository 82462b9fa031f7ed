# A template's statements run only if its operand is reached.
template (bumped: integer, &1 += 1; &0 = &1; &0)
   integer n
   n = 0
   if (bumped (n) > 5 && bumped (n) > 0 || bumped (n) == 2)
      write (6, '(i4)') n
   end
