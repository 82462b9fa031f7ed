# The program's own routines replace ours for the program, and ours go on working.
include tools.rh
integer length, itoc
string word "word"
common /error/ k
call putlin(word, STDOUT)
call putdec(length(2), 3)
call putdec(itoc(), 3)
call putc(NEWLINE)
end

integer function LENGTH(n)
return (10 * n)
end

integer function itoc()
return (7)
end
