integer i, x
do i = 0, 1 {
	x = 0
	if (i == 1) repeat x = x + 1; until (x > 2)
	else x = -1
	write(6, '(i3)') x
}
repeat repeat x = x + 1
until (mod(x, 4) == 0)

# still the outer one
until (x > 10)
write(6, '(i3)') x
end
