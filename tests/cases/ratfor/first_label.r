integer i, n
n = 0
for (i = 0; i < 3; i += 1) while (n < 2*i) { n += 1; if (n > 9) next 2 }
99999 write(6, 1) n
1 format(i2)
end
