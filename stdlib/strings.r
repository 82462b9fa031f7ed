include swt_codes.rh

# The number of characters before EOS.
integer function length(str)
    implicit none
    character str(*)
    integer ratpp_length

    return (ratpp_length(str))
end

integer function ratpp_length(str)
    implicit none
    character str(*)
    integer n

    n = 0
    while (str(n + 1) != EOS)
        n += 1
    return (n)
end

# YES if two strings are the same, or else NO.
integer function equal(a, b)
    implicit none
    character a(*), b(*)
    integer i

    for (i = 1; a(i) == b(i); i += 1)
        if (a(i) == EOS)
            return (YES)
    return (NO)
end

# Copies the string that starts at from(i) to to(j).
subroutine scopy(from, i, to, j)
    implicit none
    character from(*), to(*)
    integer i, j, k

    for (k = 0; from(i + k) != EOS; k += 1)
        to(j + k) = from(i + k)
    to(j + k) = EOS
end

# LETTER, DIGIT, or else the character itself.
integer function type(c)
    implicit none
    character c

    if ((c >= CODE(LETA) & c <= CODE(LETZ)) | (c >= CODE(BIGA) & c <= CODE(BIGZ)))
        return (CODE(LETTER))
    if (c >= CODE(DIG0) & c <= CODE(DIG9))
        return (CODE(DIGIT))
    return (c)
end

# Where c first stands in a string, or 0. tools.rh sends `index` here.
integer function indexeos(str, c)
    implicit none
    character str(*), c
    integer ratpp_index

    return (ratpp_index(str, c))
end

undefine(index)

# The same, for a program that does not include tools.rh.
integer function index(str, c)
    implicit none
    character str(*), c
    integer ratpp_index

    return (ratpp_index(str, c))
end

integer function ratpp_index(str, c)
    implicit none
    character str(*), c
    integer i

    for (i = 1; str(i) != EOS; i += 1)
        if (str(i) == c)
            return (i)
    return (0)
end
