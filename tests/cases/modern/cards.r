%C     A routine in fixed form
%      subroutine old(n,
%     &               m)                                                 OLD00020
%      integer
%     &n, m
%*     stars
%   10 m = m +
%     1    n  ! more
%      if (m .lt. 9) goto 10
%      end
