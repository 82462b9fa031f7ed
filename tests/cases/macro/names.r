define N 3
define(B.FLAG, 5)
define(true, .true.)
define(e, 2.5)
DEFINE n_squared N*N	# stored unexpanded
define AT(i) v(i)
define(ARRAY, v)
define(second, $2)
define(call_it, second)
define(LATER, SOON)
define(SOON, 7)
integer i, v(2), NN
i = 2; NN = 1
AT(1) = n_squared; ARRAY(2) = call_it(1, max(4, LATER))
if (i.lt.N.and.i.lt.B.FLAG.and.true) write(6, '(3i3, f6.1)') v, NN, 1.e+1 + e
write(6, '(a)') 'N "N', "N 'N" # N
define(N, 4)
write(6, '(i3)') n_squared
end
