include swt_codes.rh

define(MAXDIGITS, 20)

# The unsigned number at str(i), after any blanks and tabs, or 0. Moves i past it.
# A number too large for an integer reads as the largest.
integer function ctoi(str, i)
    implicit none
    character str(*)
    integer i, n, digit

    while (str(i) == CODE(BLANK) | str(i) == CODE(TAB))
        i += 1
    for (n = 0; str(i) >= CODE(DIG0) & str(i) <= CODE(DIG9); i += 1) {
        digit = str(i) - CODE(DIG0)
        if (n > (huge(n) - digit) / 10)
            n = huge(n)
        else
            n = 10 * n + digit
    }
    return (n)
end

# Spells n in an array of `room` elements, EOS among them, and returns the string's length.
# If it does not fit, the last digits are kept.
integer function itoc(n, str, room)
    implicit none
    character str(*)
    integer n, room, ratpp_itoc

    return (ratpp_itoc(n, str, room))
end

integer function ratpp_itoc(n, str, room)
    implicit none
    character str(*), backwards(MAXDIGITS)
    integer n, room, rest, used, i

    # The most negative integer has no absolute value, so each digit loses its own sign.
    used = 0
    rest = n
    repeat {
        used += 1
        backwards(used) = CODE(DIG0) + abs(mod(rest, 10))
        rest /= 10
    } until (rest == 0)
    if (n < 0) {
        used += 1
        backwards(used) = CODE(MINUS)
    }

    used = max(0, min(used, room - 1))
    do i = 1, used
        str(i) = backwards(used + 1 - i)
    if (room > 0)
        str(used + 1) = EOS
    return (used)
end

# Writes n to STDOUT, as putstr would.
subroutine putdec(n, width)
    implicit none
    character str(MAXDIGITS)
    integer n, width, used, ratpp_itoc

    used = ratpp_itoc(n, str, MAXDIGITS)
    call ratpp_put_field(str, used, width, STDOUT)
end
