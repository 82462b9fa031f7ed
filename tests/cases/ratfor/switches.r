define(N, 4)
integer function kind_of(n)
implicit none
integer n, seven
parameter (seven = 7)
switch (n) {
default: return(0)
case 1-3, -3 - -1: return(1)
case N-1, N*2: return(2)	# 3 is taken by the range above
case seven,
     2*seven: return(3)
case 5:
case 6: return(4)
}
return(5)
end

integer function counted()
integer calls
save calls
data calls /0/
calls += 1
return(calls)
end

implicit none
integer kind_of, counted, i
integer*8 big
write(6, '(19i2)') (kind_of(i), i = -4, 14)
switch (counted()) {
case 3: i = 3
case 2: i = 2
case 1: switch (counted()) { case 2: i = 12 }
}
switch (i) { }
switch (i) { default: i += 1 }
write(6, '(2i3)') i, counted()
big = 2_8**32
switch (big + 1) {
case abs(1): write(6, '(a)') 'cut short'
default: write(6, '(a)') 'whole'
}
end
