LOGICAL a, b
integer k, v(3)
real x
a = 1 ~= 2 && 2 ^= 3 && 3 != 4 && 4 /= 5
b = ~a || ^a | !a
write(6, '(2l2)') a, b
k = 8%17 + 16%fF + 2%101
k -= 2 + 3; k *= 1 + 1; k /= 2*5
v = [1, 2, 3]
v(k - 52) += 10
IF (k /= 0) v(1) *= -1
ELSE IF (k == 0) k = 1
write(6, '(4i4)') k, v
write(6, '(l2)') (k) /= 54
x = 1.e1 +
    2 *
    3 /
    4.
if (x > 11 .and.
    x < 12
    # a comment inside
    | .false.) write(6, '(f5.1)') x
for (k = 64; k /= 1; k /= 4) write(6, '(i3)') k
print *
k = max(1,
	2
	, 3)
write(6, '(i3)') k
end
