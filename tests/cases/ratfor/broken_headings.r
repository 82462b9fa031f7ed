subroutine a
if (x > (1)
	y = 2
end
subroutine b
while x < 1 y = 2
end
subroutine c
for (i = 1; i < 2; i += 1
	y = 2
end
