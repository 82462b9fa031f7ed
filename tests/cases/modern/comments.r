# Comments, blank lines, case and spacing stay.

SUBROUTINE Scale(x,  n,   # the data
	# how much
	factor)
implicit none
integer n, i; real x(n), factor	# trailing

for (i = 1; i <= n; i += 1) {	# each element
	# leave zeros
	if (x(i) > 0) # positive
		x(i) *= factor + 1
	# otherwise
	else if (x(i)<0&n!=1) next
	else {
		break	# done
	}
}	# of the loop
END	# of Scale
