# A % line is a statement like any other, with its continuation lines.
integer k
k = 0
if (k == 1)
%      k = 10
k = k + 1
if (k == 2)
	k = 20
else
%      k = k +
%C     a comment between the cards
%     &    100
while (k < 103)
%      k = k + 1
if (k < 0)
%C     this is no statement, so the body is the next line
	k = -1
write(6, 10) k
%      wri
%     1te(6, 20) 'one
%     2two'
k = 5
%     & + 6
write(6, 10) k
%      do 30 i = 1, 2
%   30 k = k*2 ! doubled
%      if (k .gt. 0) then
k = k + 1
%      else
k = 0
%      end if
write(6, 10) k
10 format(i4)
%   20 format(a)
end
