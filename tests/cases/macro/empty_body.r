# A conditional that gives nothing is still the body of the statement on its line.
define(TRACE, ifdef(DEBUG, write(*, *) $1))
i = 0
if (i > 0) ifdef(DEBUG, stop)
i += 1
if (i > 5) TRACE(i)	# off
else TRACE(-i)
i += 2
while (i < 0) TRACE(i)
if (i > 0) ifdef(DEBUG, stop) ifnotdef(DEBUG, i += 4)
write(*, "(i2)") i
end
