subroutine pick(n)
integer n
switch (n) {
case 1:
	n = 10
default:
	if (n > 5) return
}
n = n + 100
end

integer i, n
do i = 1, 7, 3 {
	n = i
	call pick(n)
	write(6, '(i4)') n
}
end
