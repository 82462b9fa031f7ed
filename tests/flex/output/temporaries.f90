! A temporary is used again as soon as its value has been.
subroutine S(A, B, X)
  implicit none
  real :: A(3), B(3, *)
  real :: X
  real :: tmp1(3), tmp2(3), tmp3(3)
  save
  call ADD(tmp1, A, B(:, 1))
  call ADD(tmp2, tmp1, B(:, 2))
  call ADD(tmp1, tmp2, B(:, 3))
  call ADD(tmp2, tmp1, B(:, 4))
  call COPY(A, tmp2)
  call ADD(tmp2, A, A)
  call ADD(tmp1, B(:, 5), A)
  call ADD(tmp3, tmp2, tmp1)
  call COPY(A, tmp3)
  call ADD(tmp3, A, A)
  call ADD(tmp2, B(:, 1), A)
  X = tmp3(1)*tmp2(1) - (X - X*X)
end subroutine S
