integer i, n
n = 0
23000 n += 1
while (n < 3) goto 23000
23001 for (i = 0; i < 2; i += 1) {
	if (i == 1) goto 99999
	n += 10
	99999 }
if (n < 20) goto 23001
goto 23002
if (n < 0) {
	n = -1
23002	n += 100
} else
	n = -2
5
write(6, 23003) n; 23003 format(i4)
end
