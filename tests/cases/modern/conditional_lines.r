subroutine count(n)
#$ use omp_lib
implicit none
integer n
n = 1
%c$    n = omp_get_max_threads() +
%c$   &    n
#$ n = n + &
#$ 1
# $ only a remark
end
