template(bump: integer, n += 1; &0 = n; &0)
template(square: integer, &0 = (&1)*(&1); &0)
template(both, (&1 && &2))
template(times, integer k&S1; do k&S1 = 1, &1 { &2 };)
template(settle, &S1 if (&1 > 3) { &1 -= 2; goto &S1 };)
template(outer: integer, &0 = 0; while (bump() < &1) &0 += 1; &0)
template(each, last = &1; for (i = 1; i <= last; i += 1))
program main
implicit none
integer n, i, k101, tmp_101, last
n = 0; k101 = 0; tmp_101 = 0
write(6, 10) square(square(bump() + 1)), n
n = 0
for (i = bump; i < 2*bump(); i = i + 2 + bump()) { if (i > 1) next; k101 += 1 }
write(6, 10) i, n, k101
n = 0
repeat { if (n < 2) next; k101 += 1 } until (bump() > 3)
write(6, 10) n, k101
i = 0
20 i = i + bump()
if (both(i < 12, n < 99)) goto 20
times(2, settle(i))
write(6, 10) i, outer(12), tmp_101
n = 0
if (n == 0) each(3) n += i
else n = -1
if (n == 0) then
	n = 1
else if (bump() == 7) then
	n += 10
else if (bump() > 0) then
	n = 0
end if
switch (bump()) { case 18: write(6, 10) n }
10 format(3i4)
end
