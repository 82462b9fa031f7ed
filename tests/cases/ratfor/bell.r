define N 3
integer row_count, word
data word /"abcd"/
rowcount = 1_000
switch (-2) [ case 1-N: row_count = row_count + 1 ]
do i = 1, N [ rowcount = rowcount + 1 ]
write(6, 10) rowcount, word
10 format(i5 "|\"N\" \\ N|", a4, 'it\'s ')
end
