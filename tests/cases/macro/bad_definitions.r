define(1x, 2)
define
define(A)
define(f(a, a), a)
define(area(w, h), w*h)
x = area(1)
include missing.rh
ifdef(DEBUG, write(6, *) a, b, c)
define(OPEN, (1)
end
