%      integer function twice(n)
%      implicit none
%      integer n
switch (n + 0) {
case abs(1): return(2)
}
return(2*n)
%      end
integer twice
write(6, '(2i3)') twice(1), twice(4)
end
