include swt_codes.rh

# Georgia Tech Ratfor has a MAXLINE of its own.
define(LINE_ROOM, ifdef(SWT, 102, MAXLINE))

# The next character of STDIN, or EOF, both in c and as the result.
integer function getc(c)
    implicit none
    character c
    integer ratpp_get

    c = ratpp_get(STDIN)
    return (c)
end

# The next character of a file, or EOF, both in c and as the result.
integer function getch(c, fd)
    implicit none
    character c
    integer fd, ratpp_get

    c = ratpp_get(fd)
    return (c)
end

# Reads a line, NEWLINE included, and returns its length, or EOF.
# A line too long for an array of MAXLINE comes in pieces.
integer function getlin(line, fd)
    implicit none
    character line(*)
    integer fd, ratpp_get_line

    return (ratpp_get_line(line, LINE_ROOM, fd))
end

# The same, for an array of `room` elements.
integer function getlim(line, room, fd)
    implicit none
    character line(*)
    integer room, fd, ratpp_get_line

    return (ratpp_get_line(line, room, fd))
end

integer function ratpp_get_line(line, room, fd)
    implicit none
    character line(*), c
    integer room, fd, n, ratpp_get

    n = 0
    while (n < room - 1) {
        c = ratpp_get(fd)
        if (c == EOF)
            break
        n += 1
        line(n) = c
        if (c == CODE(NEWLINE))
            break
    }
    line(n + 1) = EOS
    if (n == 0)
        return (EOF)
    return (n)
end

integer function ratpp_get(fd)
    implicit none
    integer fd, status, ratpp_get_stdin
    CHARACTER byte

    if (fd == STDIN)
        return (ratpp_get_stdin())
    call ratpp_check_open(fd)
    read (-fd, iostat=status) byte
    if (is_iostat_end(status))
        return (EOF)
    if (status != 0)
        call ratpp_fail("cannot read a file")
    return (CODE(ichar(byte)))
end

# Fortran reads standard input only as records, which lose carriage returns and gain a last newline.
integer function ratpp_get_stdin()
    use, intrinsic :: iso_c_binding, only: c_int
    implicit none
    interface
        function ratpp_getchar() bind(c, name="getchar")
            import c_int
            integer(c_int) ratpp_getchar
        end function
    end interface
    integer c

    c = int(ratpp_getchar())
    if (c < 0)
        return (EOF)
    return (CODE(c))
end

# Puts the nth argument in an array of `room` elements, EOS among them.
# Returns the string's length, or EOF if there is no such argument.
integer function getarg(n, str, room)
    implicit none
    character str(*)
    integer n, room, used, i
    CHARACTER(len=:), allocatable :: text

    if (room > 0)
        str(1) = EOS
    if (n < 0 | n > command_argument_count())
        return (EOF)
    call get_command_argument(n, length=used)
    used = max(0, min(used, room - 1))
    if (used > 0) {
        allocate (CHARACTER(len=used) :: text)
        call get_command_argument(n, text)
        do i = 1, used
            str(i) = CODE(ichar(text(i:i)))
        str(used + 1) = EOS
    }
    return (used)
end
