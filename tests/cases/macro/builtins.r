define(SIZE, 4)
define(BIGGER, incr(SIZE))
define(AREA, arith(SIZE, *, BIGGER))
define(count_down, ifelse($1, 0, 0, $1 + count_down(eval($1 - 1))))
define(prefix, substr($1, 1, 3))
define(width, len($1))
define(twice, (($1) + ($1)))
mdefine(FROZEN, SIZE + $(SIZE$))
mdefine(NEXT, 1)
mdefine(NEXT, incr(NEXT))
define(SIZE, 5)
integer incr(2), template(2), ifdef(1), abc
character*7 text
incr(1) = 10; template(2) = 20; ifdef(1) = 30; abc = 1
ifdef(SIZE, incr(2) = len(text), incr(2) = 0)
ifnotdef(SIZE, abc = 2)
if (abc == 1) ifelse(eval(SIZE > 4), 1, $(write(6, '(3i3)') incr, template(2)$), abc = 3)
write(6, '(8i7)') BIGGER, AREA, FROZEN, NEXT, prefix(abcdef), width(a b), twice(incr(1)), count_down(300)
ifdef(SIZE, $(
	write(6, '(a, i3)') __FILE__, _
		__LINE__
	write(6, '(a)') __STRING__(len("a") > 'b')$))
end
