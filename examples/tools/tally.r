# tally [FILE...]: counts each word of the files, or of standard input, and lists the commonest first.
#
#     ratfor --run tally.r < essay.txt | head

include tools.rh

define(MAXWORD, 64)     # letters after these are ignored
define(MAXWORDS, 20000)
define(MAXNAME, 4096)

# The words so far, and their places in alphabetical order.
define(TABLE,
    character words(MAXWORD + 1, MAXWORDS)
    integer counts(MAXWORDS), order(MAXWORDS), used
    common /table/ words, counts, order, used)

program tally
    implicit none
    TABLE
    character name(MAXNAME)
    integer i, fd, getarg, open

    used = 0
    for (i = 1; getarg(i, name, MAXNAME) != EOF; i += 1) {
        fd = open(name, READ)
        if (fd == ERR)
            call cant(name)
        call gather(fd)
        call close(fd)
    }
    if (i == 1)
        call gather(STDIN)
    call report
end

# Counts the words of one file, in small letters. Bytes beyond ASCII count as letters.
subroutine gather(fd)
    implicit none
    character word(MAXWORD + 1), c, ahead
    integer fd, n, getch, type

    n = 0
    repeat {
        c = getch(ahead, fd)
        if (c >= BIGA & c <= BIGZ)
            c += LETA - BIGA
        if (type(c) == LETTER | c > 127) {
            n = min(n + 1, MAXWORD + 1)
            word(n) = c
        } else if (n > 0) {
            word(min(n, MAXWORD) + 1) = EOS
            call enter(word)
            n = 0
        }
    } until (c == EOF)
end

subroutine enter(word)
    implicit none
    TABLE
    character word(ARB)
    integer low, high, middle, side, compare

    low = 1
    high = used
    while (low <= high) {
        middle = (low + high) / 2
        side = compare(word, words(1, order(middle)))
        if (side == 0) {
            counts(order(middle)) += 1
            return
        }
        if (side < 0)
            high = middle - 1
        else
            low = middle + 1
    }
    if (used == MAXWORDS)
        call error("tally: too many different words")
    used += 1
    order(low + 1:used) = order(low:used - 1)
    order(low) = used
    counts(used) = 1
    call scopy(word, 1, words(1, used), 1)
end

# Below, at or above 0, as a comes before, with or after b.
integer function compare(a, b)
    implicit none
    character a(ARB), b(ARB)
    integer i

    for (i = 1; a(i) == b(i) & a(i) != EOS; i += 1)
        ;
    return (a(i) - b(i))
end

# One pass for each different count, of which there are few.
subroutine report
    implicit none
    TABLE
    integer most, i

    most = huge(most)
    while (any(counts(1:used) < most)) {
        most = maxval(counts(1:used), mask=counts(1:used) < most)
        do i = 1, used
            if (counts(order(i)) == most) {
                call putdec(most, 7)
                call putc(BLANK)
                call putlin(words(1, order(i)), STDOUT)
                call putc(NEWLINE)
            }
    }
end
