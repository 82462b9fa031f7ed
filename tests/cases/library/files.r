include tools.rh
character line(MAXLINE), c
integer open, create, getlin, getlim, getch, fd, other
string name "a file"
string text "one"
write (6, "(l1)") open(name, READ) == ERR

fd = create(name, WRITE)
call putlin(text, fd); call putch(NEWLINE, fd); call putstr(text, 5, fd)
call close(fd)
fd = open(name, APPEND)
call putch(BANG, fd)
call close(fd)

fd = open(name, READ)
while (getlin(line, fd) != EOF) {
    call putc(GREATER)
    call putlin(line, STDOUT)
}
call putc(NEWLINE)
write (6, "(l1)") getch(c, fd) == EOF
call close(fd)

fd = open(name, READ)
while (getlim(line, 4, fd) != EOF)
    call putstr(line, -4, STDOUT)
call putc(NEWLINE)
call close(fd)

fd = create(name, READWRITE)
call close(fd)
fd = open(name, READ)
write (6, "(l1)") getlin(line, fd) == EOF
call close(fd)

call remove(name)
call close(STDOUT)
other = open(name, READ)
write (6, "(l1)") other == ERR
end
