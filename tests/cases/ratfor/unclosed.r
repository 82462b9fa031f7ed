x = f(a, (b)
if (a > (b) {
	y = 'it
}
z = a)
for (i = 1; i < 3) x = 1
if x > 1 { y = 2 }
while () y = 1
end
