# wrap [WIDTH]: fills each paragraph of standard input to WIDTH columns, 72 by default.
#
#     ratfor --run wrap.r -- 40 < essay.txt

include tools.rh

define(DEFAULT_WIDTH, 72)
define(MAXWORD, 4096)

program wrap
    implicit none
    character word(MAXWORD + 1)
    integer width, column, newlines, n, getwidth, getword, columns

    width = getwidth()
    column = 0
    while (getword(word, newlines) != EOF) {
        n = columns(word)
        if (column > 0 & (newlines > 1 | column + 1 + n > width)) {
            call putc(NEWLINE)
            if (newlines > 1)
                call putc(NEWLINE)
            column = 0
        } else if (column > 0) {
            call putc(BLANK)
            column += 1
        }
        call putlin(word, STDOUT)
        column += n
    }
    if (column > 0)
        call putc(NEWLINE)
end

integer function getwidth()
    implicit none
    character arg(MAXLINE)
    integer i, getarg, ctoi

    if (getarg(1, arg, MAXLINE) == EOF)
        return (DEFAULT_WIDTH)
    i = 1
    getwidth = ctoi(arg, i)
    if (getwidth == 0 | arg(i) != EOS)
        call error("usage: wrap [WIDTH]")
end

# Reads the next word and counts the newlines before it. Returns its length, or EOF.
integer function getword(word, newlines)
    implicit none
    character word(MAXWORD + 1), c, ahead
    integer newlines, n, getc
    logical isblank
    save c      # the character that ended the last word
    data c /BLANK/

    for (newlines = 0; isblank(c); c = getc(ahead))
        if (c == NEWLINE)
            newlines += 1
    if (c == EOF)
        return (EOF)
    for (n = 0; c != EOF & !isblank(c); c = getc(ahead)) {
        if (n == MAXWORD)
            call error("wrap: a word is too long")
        n += 1
        word(n) = c
    }
    word(n + 1) = EOS
    return (n)
end

logical function isblank(c)
    implicit none
    character c

    return (c == BLANK | c == TAB | c == CR | c == NEWLINE)
end

# The width of a word in UTF-8, whose bytes from 128 to 191 only continue a character.
integer function columns(word)
    implicit none
    character word(ARB)
    integer i

    columns = 0
    for (i = 1; word(i) != EOS; i += 1)
        if (word(i) < 128 | word(i) > 191)
            columns += 1
end
