# The standard definitions fit the library: lines of up to MAXLINE, and strings of any size.
   integer function count_words (line)
   character line (ARB)
   integer i, n
   n = 0
   for (i = 1; line (i) ~= NEWLINE && line (i) ~= EOS; ) {
      SKIPBL (line, i)
      if (IS_LETTER (line (i)) || IS_DIGIT (line (i)))
         n += ARB
      while (line (i) > ' 'c)
         i += 1
      }
   return (n)
   end

   character line (MAXLINE), c, getc
   integer getlin, count_words, index, packed (2), i
   c = getc (c)
   while (getlin (line, STDIN) ~= EOF) {
      call putdec (count_words (line), 2)
      call putdec (index (line, 'w'c), 3)
      }
   call putlin (" end"s, STDOUT)
   i = 0
   spchar (packed, i, 'o'c); spchar (packed, i, 'k'c); spchar (packed, i, NEWLINE)
   for (i = 0; i < 3; call putc (c))
      fpchar (packed, i, c)
   end
