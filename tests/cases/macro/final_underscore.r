# A name that ends in `_` does not continue its line.
define HERE __LINE__
define(_N_, 7)
define(NM, 9)
define(N, 1)
i = __LINE__
j = HERE
k = _N_
l = N_
M
write(*, "(4i3)") i, j, k, l
end
