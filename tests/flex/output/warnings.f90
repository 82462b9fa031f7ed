subroutine PUTTAG(T)
  implicit none
  integer :: T
end subroutine PUTTAG

subroutine S(UNKNOWN)
  integer :: I, N
  integer :: T
  double precision :: X
  save
23000 do I=1,2
    N=0
  end do
  I = 1
23002 if (.not. (I <= 3)) goto 23003
    do I=1,2
      N=0
    end do
23001 I = I + 1
    goto 23002
23003 continue
  N = 2147483648
  N = 32768_2
  call flex_write(6)
  call PUTTAG(T)
  call flex_end
  ! 5% of; this
  goto 23000
  goto 23001
  stop
  return
end subroutine S

subroutine PING()
  implicit none
  call PONG()
end subroutine PING

subroutine PONG()
  implicit none
  call PING()
end subroutine PONG
! without an end
