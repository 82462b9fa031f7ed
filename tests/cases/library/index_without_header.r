# `index` is ours on integers, Fortran's on characters, and an array where it is declared one.
program main
implicit none
integer word(4), index, getarg, arg(9)
data word /97, 98, 99, 0/
write (6, "(2i3)") index(word, 99), getarg(1, arg, 9)
call on_characters
call as_array
call undeclared(word)
end

subroutine on_characters
character*5 text
integer index, n
text = "hello"
n = 2
write (6, "(i3)") index(text(n:), "o")
end

subroutine as_array
integer i
dimension index(2)
i = 2
index(i) = 9
write (6, "(i3)") index(i)
end

subroutine undeclared(word)
integer word(*)
write (6, "(i3)") index(word, 98)
end
