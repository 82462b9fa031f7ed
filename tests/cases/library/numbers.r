include tools.rh
character digits(12)
integer ctoi, itoc, i, n
string text " 	42 7x99999999999"
string bar "|"
i = 1
do k = 1, 4 {
    n = ctoi(text, i)
    write (6, "(i0, 1x, i0)") n, i
    if (k == 3)
        i += 1
}
n = -huge(n)
call putdec(n - 1, 1); call putc(NEWLINE)
call putdec(0, 3); call putdec(-5, 4); call putdec(12345, 2); call putc(NEWLINE)
n = itoc(12345, digits, 4)
call putstr(digits, 5, STDOUT); call putlin(bar, STDOUT)
call putstr(digits, -5, STDOUT); call putlin(bar, STDOUT)
call putstr(digits, 1, STDOUT); call putdec(n, 2); call putc(NEWLINE)
end
