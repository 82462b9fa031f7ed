incr(x) decr(y)
