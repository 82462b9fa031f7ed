integer next, break(2), do, case(2), default, switch, for(2), until, repeat
integer include, define(2), end, data(2), real, type, while
character string*4
next = 1; break(1) = 2; do = 3; case(2) = 4; default = 5; switch = 6
for(1) = 7; until = 8; repeat = 9; include = 10; define(1) = 11
end = 12; data(1) = 13; real = 14; type = 15; while = 16
next += 1
string = 'abcd'; string(2:3) = 'XY'
write(6, '(i4, a)') next + break(1) + do + case(2) + default + switch + for(1) +
	until + repeat + include + define(1) + end + data(1) + real + type + while, string
end
