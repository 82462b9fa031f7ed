# `next` must reach the step, and what is wrapped round the body for it must hide no variable.
n = 0
for (i = 1; i <= 6; i = i + 3) {
	do i = i, i + 2 {
		if (i == 2) next 2
		last = i
		n = n + 1
	}
	write(6, 10) i
	10 format(i3)
}
for (j = 1; j <= 3; j = j + 1)
	do k = 1, 3 {
		if (k > j) next 2
		n = n + 1
	}
write(6, 10) n, last
end
