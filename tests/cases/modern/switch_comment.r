subroutine pick(i, n)
implicit none
integer i, n
i = i + 1
switch (i) {	# which one?
case n: i = 0
}
end
