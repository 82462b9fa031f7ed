integer a(4/2), b(2)
save /c/
common /c/ k
data a /
	1, 2 /
data b(4/2) /3/
write(*, "(a)") "con" //
	"tinued"
print "(3i2)", a, b(2) * 8 / 2 /
	4
end
