! Before everything.
! after a definition

! A statement
!        over two lines
integer function SUM_(N)  ! after a heading
  implicit none
  ! Before a declaration.
  integer :: N, I  ! after a declaration
  real :: P(3, 2, 4)
  save

  ! Before code.
  SUM_ = 0  ! after code
  do I = 1, N  ! after DO
    if (mod(I, 2) == 0) then
      SUM_ = SUM_ + I
    else  ! after ELSE
      P(3, 2, 1) = I
    end if
  end do
  ! Before the end.
end function SUM_
! After everything.
