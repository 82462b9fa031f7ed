subroutine add(a, b, n)
implicit none
integer n, i
real a(n), b(n)
# $omp parallel do
#$omp+ private(i)
#$omp& shared(a, b) &
#$omp firstprivate(n)
do i = 1, n
	a(i) += b(i)	#$omp only a remark
#$omp end parallel do
#$OMP parallel default(none) shared(a) shared(b) shared(n) private(i) num_threads(2) if(n > 100000) proc_bind(spread)
a(1) = b(n)
#$OMP end parallel
end
