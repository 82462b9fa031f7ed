! Iso's unimodal regression, of a noisy hump. Results are printed as bits.
program driver
  implicit none
  integer, parameter :: n = 40
  double precision :: y(n), weight(n), mode, fit(n), error, work(n, 5)
  integer :: i, marks(n, 2), fault

  y = [(sin(i*0.08d0) + 0.3d0*cos(i*i*1d0), i = 1, n)]
  weight = [(1 + mod(i, 3), i = 1, n)]
  mode = -1
  fault = 0
  call ufit(y, weight, mode, fit, work(:, 1), error, work(:, 2), work(:, 3), work(:, 4), work(:, 5), &
      marks(:, 1), marks(:, 2), n, fault)
  if (fault /= 0 .or. mode < 0) error stop "no fit"
  print "(z16)", mode, error, fit
end program
