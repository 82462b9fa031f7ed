# A line that continues another starts no statement, so a directive's name is the program's own there.
integer template(2, 2), i, j
logical ifdef(2, 2), yes
data i, j /1, 2/
define(N, 6)
template = 3; ifdef = .true.
define(M, 2)
k = N /
	template(i, j)
yes = k == M .and.
	ifdef(i, j)
write(*, "(l1, i2)") yes, N /
	template(i, j)
end
