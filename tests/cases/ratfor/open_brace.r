subroutine one
if (a) {
	x = 1
end
subroutine two
while (a)
end
