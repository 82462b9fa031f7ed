integer function search(table, n, wanted)
implicit none
integer n, table(n, n), wanted, i, j, loop_1
loop_1 = 0
for (i = n; i > 0; i -= 1) {
	j = 0
	repeat {
		j += 1
		switch (table(i, j) - wanted) {
		case 0: return(i)
		case 1-9, -1: next
		case 10: next 2
		default: break 2
		}
	} until (j == n)
}
do 10 i = 1, n
10 loop_1 += i
return(-loop_1)
end
