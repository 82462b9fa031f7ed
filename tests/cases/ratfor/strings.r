define(NUL, (-2))
define(EOS, NUL)
program main
implicit none
string hi "a""b"
string wide(6) 'x\'
integer i
character*200 s
i = 1
string late ""
define(EOS, 0)
string last "z"
write(6, '(20i4)') hi, (wide(i), i = 1, 3), late, last
s = "one _
     two; {#} & !" // 'it''s'
write(6, '(a)') trim(s)
s = 'ééééééééééééééééééééééééééééééééééééééééé€€€€€€€€€€€€€€€€€€€€€€€€€€€€€😀😀😀😀😀'
write(6, '(a)') trim(s)
write(6, 10)
10 format(6ha>b;'#, 1x, 2h{ , '|')
end
