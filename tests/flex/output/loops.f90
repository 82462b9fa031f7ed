! A loop is Fortran's counted one unless its index may change.
subroutine LOOKS(K)
  implicit none
  integer :: K
  call flex_write(6)
  call flex_i4(K)
  call flex_end
end subroutine LOOKS

subroutine CHANGES(K)
  implicit none
  integer :: K
  K = K + 1
end subroutine CHANGES

subroutine S(N, STEP)
  implicit none
  integer :: I, N, STEP
  integer :: tmp1, tmp2, tmp3, tmp4
  save
  do I = N, 1, -2
    call LOOKS(I)
  end do
  I = 1
  tmp1 = N
  do while (I <= tmp1)
    call CHANGES(I)
    I = I + 1
  end do
  I = 1
  tmp2 = N
  tmp3 = STEP
  do while (I <= tmp2)
    call LOOKS(7)
    tmp4 = 7
    call CHANGES(tmp4)
    I = I + tmp3
  end do
end subroutine S
