# The string routines of EFL's manual. A string is packed into an integer
# array, and its length counts characters.

define(PER_WORD, 4)

# Copies b to a, cutting it short or filling with blanks.
subroutine ef1asc(a, la, b, lb)
    implicit none
    integer a(*), la, b(*), lb
    CHARACTER ratpp_unpack
    CHARACTER(len=PER_WORD) word
    integer i, k

    do i = 0, la - 1 {
        k = mod(i, PER_WORD) + 1
        word = transfer(a(i / PER_WORD + 1), word)
        word(k:k) = ratpp_unpack(b, lb, i)
        a(i / PER_WORD + 1) = transfer(word, 0)
    }
end

# Negative if a comes before b, zero if they are equal, or else positive.
integer function ef1cmc(a, la, b, lb)
    implicit none
    integer a(*), la, b(*), lb
    CHARACTER ratpp_unpack
    integer i

    ef1cmc = 0
    for (i = 0; i < max(la, lb) & ef1cmc == 0; i += 1)
        ef1cmc = ichar(ratpp_unpack(a, la, i)) - ichar(ratpp_unpack(b, lb, i))
end

# The character after the first i of a string of n. Past the end it is a blank.
CHARACTER function ratpp_unpack(words, n, i)
    implicit none
    integer words(*), n, i
    CHARACTER(len=PER_WORD) word
    integer k

    if (i >= n)
        return (" ")
    k = mod(i, PER_WORD) + 1
    word = transfer(words(i / PER_WORD + 1), word)
    return (word(k:k))
end
