include swt_codes.rh

# Writes a character to STDOUT.
subroutine putc(c)
    implicit none
    character c

    call ratpp_write(BYTE(c), STDOUT)
end

# Writes a character to a file.
subroutine putch(c, fd)
    implicit none
    character c
    integer fd

    call ratpp_write(BYTE(c), fd)
end

# Writes a string to a file.
subroutine putlin(str, fd)
    implicit none
    character str(*)
    integer fd, ratpp_length

    call ratpp_put_field(str, ratpp_length(str), 0, fd)
end

# Writes a string in at least |width| columns: at their right, or if width is negative at their left.
subroutine putstr(str, width, fd)
    implicit none
    character str(*)
    integer width, fd, ratpp_length

    call ratpp_put_field(str, ratpp_length(str), width, fd)
end

subroutine ratpp_put_field(str, n, width, fd)
    implicit none
    character str(*)
    integer n, width, fd, before
    CHARACTER(len=max(n, abs(width))) field

    before = max(0, width - n)
    field = " "
    call ratpp_pack(str, field(before + 1:before + n))
    call ratpp_write(field, fd)
end

# Fills Fortran's kind of string from ours.
subroutine ratpp_pack(str, text)
    implicit none
    character str(*)
    CHARACTER(len=*) text
    integer i

    do i = 1, len(text)
        text(i:i) = BYTE(str(i))
end

subroutine ratpp_write(text, fd)
    use, intrinsic :: iso_fortran_env, only: output_unit, error_unit
    implicit none
    CHARACTER(len=*) text
    integer fd

    if (fd == STDOUT)
        call ratpp_write_records(text, output_unit)
    else if (fd == ERROUT)
        call ratpp_write_records(text, error_unit)
    else {
        call ratpp_check_open(fd)
        write (-fd) text
    }
end

# Nothing is held back here, so our output and that of the program's own `write` stay in order.
subroutine ratpp_write_records(text, unit)
    implicit none
    CHARACTER(len=*) text
    integer unit, start, i

    start = 1
    do i = 1, len(text)
        if (text(i:i) == char(NEWLINE)) {
            write (unit, "(a)") text(start:i - 1)
            start = i + 1
        }
    if (start <= len(text))
        write (unit, "(a)", advance="no") text(start:)
end
