# The step and the test mean the loop's own variable, even from where its name is hidden.
passes = 0
for (i = 1; i < 4 & passes < 9; i += 1) {
	passes += 1
	block
		integer i
		i = 100
		next
	end block
}
write(*, "(i2)") i
call renamed
end

subroutine renamed
i = 0; n = 0
repeat {
	n += 1
	associate (i => n)
		if (n < 3) next
	end associate
	i = 5
} until (i > 0)
write(*, "(i2)") n
end
