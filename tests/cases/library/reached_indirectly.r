# A routine is linked wherever its name stands.
include tools.rh
external putc
integer length, equal, type
string word "abc"
call apply(putc, LETA)
do i = 1, length(word)
    call apply(putc, LETB)
switch (type(LETZ)) {
    case LETTER: call apply(putc, LETC)
}
if (equal(word,     # it's continued
          word) == YES)
    call apply(putc, LETD)
%      call putdec(1, 2)
end

subroutine apply(routine, c)
external routine
character c
call routine(c)
end
