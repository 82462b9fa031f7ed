include numeric.rh

define(TWICE(name, kind),
kind function name(x)
    implicit none
    kind x
    return (2 * x)
end)
for_each_row(TWICE, (itwice, integer), (dtwice, double precision))

define(SHOW, write (6, "(i0)") $1)
define(CLEAR(i), v(i) = i)
define(SQUARE(i), v(i) * v(i))
define(ADD(i), total = total + 2 * i)
define(N, 3)

program main
implicit none
integer v(N), itwice, i, last, total
double precision dtwice, x, y

unroll(CLEAR, 1, N)
for_each(SHOW, itwice(4), nint(dtwice(2.5d0)), max(1, 2))
for_each(SHOW)
for_each(SHOW, 2 * unroll_sum(SQUARE, 1, N), unroll_sum(SQUARE, N, N - 1))
if (v(1) == 0)
    unroll(SHOW, 1, 2)
else
    unroll(SHOW, -1, 0)
unroll(SHOW, 1, 0)

do last = 0, 9 {
    total = 0
    unroll_loop(ADD, i, 1, last, 4)
    assert(total == last * (last + 1))
}

x = 1; y = 2
if (x > y)
    swap(double precision, x, y)
swap(integer, v(1), v(3))
swap(double precision, x, y)
write (6, "(3i2, 2f4.1)") v, x, y
if (x < y) assert(.false.)
else SHOW(99)
end
