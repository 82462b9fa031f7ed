! gam's eigenvalues and vectors of a general matrix. Results are printed as bits.
program driver
  implicit none
  integer, parameter :: n = 9
  double precision :: a(n, n), real_parts(n), imaginary_parts(n), vectors(n, n), work(n), trace
  integer :: i, j, pivots(n), fault

  a = reshape([((cos(1d0*i*i + 3*j*i)*4d0**(i - j), i = 1, n), j = 1, n)], [n, n])
  ! A row and a column that isolate an eigenvalue lead the balancing through its jumps into blocks.
  a(3, :) = 0
  a(:, 6) = 0
  trace = sum([(a(i, i), i = 1, n)])
  call rg(n, n, a, real_parts, imaginary_parts, 1, vectors, pivots, work, fault)
  if (fault /= 0 .or. abs(sum(real_parts) - trace) > 1d-9) error stop "the eigenvalues do not add up"
  print "(z16)", real_parts, imaginary_parts, vectors
end program
