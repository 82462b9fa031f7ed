include tools.rh

# A file's descriptor is its Fortran unit, negated: `newunit` gives negative ones, which no program
# has chosen for itself. So the library keeps no table.

# Opens a file and returns its descriptor, or ERR.
# READ and READWRITE need the file to exist. WRITE empties it, and APPEND adds to it.
integer function open(name, mode)
    implicit none
    character name(*)
    integer mode, ratpp_open, ratpp_length

    return (ratpp_open(name, ratpp_length(name), mode, mode == WRITE))
end

# Opens a new or emptied file and returns its descriptor, or ERR. APPEND keeps what is there.
integer function create(name, mode)
    implicit none
    character name(*)
    integer mode, ratpp_open, ratpp_length

    return (ratpp_open(name, ratpp_length(name), mode, mode != APPEND))
end

integer function ratpp_open(name, n, mode, fresh)
    implicit none
    character name(*)
    integer n, mode, unit, status
    logical fresh
    CHARACTER(len=n) path
    CHARACTER(len=9) state, action, position

    if (n == 0 | mode < READ | mode > APPEND)
        return (ERR)
    call ratpp_pack(name, path)
    state = "old"
    action = "readwrite"
    position = "asis"
    if (fresh)
        state = "replace"
    if (mode == READ & !fresh)
        action = "read"
    if (mode == WRITE | mode == APPEND)
        action = "write"
    if (mode == APPEND) {
        state = "unknown"
        position = "append"
    }
    open (newunit=unit, file=path, access="stream", form="unformatted", status=state,
        action=action, position=position, iostat=status)
    if (status != 0)
        return (ERR)
    return (-unit)
end

# Closes a file. The three that are always open stay so.
subroutine close(fd)
    implicit none
    integer fd, status

    if (fd <= 0)
        return
    close (-fd, iostat=status)
    if (status > 0)
        call ratpp_fail("cannot close a file")
end

# Deletes a file, if it is there.
subroutine remove(name)
    implicit none
    character name(*)
    integer fd, ratpp_open, ratpp_length

    fd = ratpp_open(name, ratpp_length(name), READ, .false.)
    if (fd != ERR)
        close (-fd, status="delete")
end

# Negated, ERR or STDOUT would be a unit that Fortran opens unasked, under a name such as fort.3.
subroutine ratpp_check_open(fd)
    implicit none
    integer fd

    if (fd <= 0)
        call ratpp_fail("that file is not open for this use")
end
