include tools.rh

# A Hollerith constant is passed without its length, and only its period ends it.
define(MESSAGE_LENGTH, ifdef(HOLLERITH, -1, LEN(message)))
# Georgia Tech Ratfor writes `@.` for a period that does not end the message.
define(UNESCAPED, ifdef(SWT, pack($1, $1 != "@" | eoshift($1, 1) != "."), $1))

# Writes a quoted message to ERROUT as a line, without the period that may end it.
subroutine remark(message)
    implicit none
    CHARACTER(len=*) message

    call ratpp_remark(message, MESSAGE_LENGTH)
end

# Remarks, and ends the program with status 1.
subroutine error(message)
    implicit none
    CHARACTER(len=*) message

    call ratpp_remark(message, MESSAGE_LENGTH)
    call ratpp_exit(1)
end

# Says that the named file cannot be opened, and ends the program with status 1.
subroutine cant(name)
    implicit none
    character name(*)
    integer ratpp_length

    call ratpp_put_field(name, ratpp_length(name), 0, ERROUT)
    call ratpp_fail(": can't open")
end

subroutine ratpp_remark(text, n)
    use, intrinsic :: iso_fortran_env, only: error_unit
    implicit none
    CHARACTER text(*)
    integer n, last

    last = n
    if (n < 0) {
        last = 0
        while (last < MAXLINE & text(last + 1) != "." & text(last + 1) != char(0))
            last += 1
    } else if (n > 0) {
        if (text(n) == ".")
            last = n - 1
    }
    write (error_unit, "(*(a))") UNESCAPED(text(1:last))
end

subroutine ratpp_fail(message)
    use, intrinsic :: iso_fortran_env, only: error_unit
    implicit none
    CHARACTER(len=*) message

    write (error_unit, "(a)") message
    call ratpp_exit(1)
end

# `stop 1` would print a line of its own, and older compilers cannot be told to be quiet.
subroutine ratpp_exit(status)
    use, intrinsic :: iso_c_binding, only: c_int
    use, intrinsic :: iso_fortran_env, only: output_unit, error_unit
    implicit none
    integer status
    interface
        subroutine ratpp_c_exit(code) bind(c, name="exit")
            import c_int
            integer(c_int), value :: code
        end subroutine
    end interface

    flush (output_unit)
    flush (error_unit)
    call ratpp_c_exit(int(status, c_int))
end
