do i = 1, 4
	if (i == 1) next else if (i == 3) break 1 else write(*, "(i2)") i
repeat break until (.false.)
end
