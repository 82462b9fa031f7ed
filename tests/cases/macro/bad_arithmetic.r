define(HALF, eval($1 / 0))
x = HALF(4)
