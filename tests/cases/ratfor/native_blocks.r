module kinds
implicit none
type :: pair
	integer :: a = 0, b = 0
contains
	procedure :: total
end type
interface operator(==)
	module procedure same
end interface
interface
	integer function outside(n)
	integer n
	end
end interface
contains
pure integer function total(p) result(sum)
class(pair), intent(in) :: p
return(p%a + p%b)
end function
logical function same(p, q)
type(pair), intent(in) :: p, q
switch (p%a - q%a) { case abs(0): return(p%b == q%b) }
return(.false.)
end function same
end module

integer function outside(n)
interface
	subroutine unused(k)
	end subroutine
end interface
return(n + 1)
end

program main
use kinds
implicit none
type(pair), target :: p
integer, pointer :: q
integer i, j, v(4)
p = pair(1, 2); q => p%b; q += 1; p%a *= 2
write(6, '(2i3, l2)') p%total(), outside(1), p == pair(2, 3)
do i = 1, 3 {
	if (i == 1) then
		if (q == 0) j = 0
	else if (i == 2) then
		if (q > 0)
			j = 20
		else
			j = 21
		next
	else
		j = j + 1
	end if
}
write(6, '(i3)') j
while (j > 0)
	select case (j)
	case (21)
		j = 5
	case default
		if (j == 3) break
		j -= 1
	end select
v = (/ 1, 2, 3, 4 /)
where (v > 2)
	v = 0
else where
	v = -v
end where
do 20 i = 1, 4
do 20, j = 1, 2
if (v(i) == 0) break 2
if (j == 1) goto 20
v(i) *= 2
20 continue
write(6, '(5i3)') i, v
do j = 1, 2
	while (i < 9) { i += 1; if (i == 5) cycle; if (i >= 6) exit }
if (i - 7) 30, 40, 30
30 write(6, '(a)') 'wrong'
40 call inner
contains
subroutine inner
write(6, '(2i3)') i, j
end subroutine inner
end program main
