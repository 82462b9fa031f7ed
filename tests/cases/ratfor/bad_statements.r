subroutine s
! a Fortran comment
call f(a, &
	b)
if (a) x = 1 else x = 2
y = x += 1
return(3)
string s "no EOS"
x = “a” 
integer function f(x)
x = 1 +
end
