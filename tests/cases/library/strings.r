include tools.rh
character copy(20)
integer length, equal, index, type
string word "banana"
string longer "bananas"
string empty ""
call scopy(word, 1, copy, 1)
write (6, 10) length(word), length(empty), equal(word, copy), equal(word, longer), equal(longer, word)
call scopy(longer, 5, copy, 3)
call putlin(copy, STDOUT)
call putc(NEWLINE)
write (6, 10) index(word, LETN), index(word, LETZ), index(word, EOS), INDEX("fortran", "tr")
write (6, 20) type(LETQ) == LETTER, type(BIGZ) == LETTER, type(DIG9) == DIGIT, .NOT. type(AND) != AMPER .AND. .true.
10 format (5i2)
20 format (4l2)
end
