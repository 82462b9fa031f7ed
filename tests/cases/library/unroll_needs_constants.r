include numeric.rh
define(CLEAR, v($1) = 0)
unroll(CLEAR, 1, n)
end
