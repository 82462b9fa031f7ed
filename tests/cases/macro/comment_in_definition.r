define(DEBUG,#)
define(ROWS, 3 # it's (nearly) enough)
define(MARK, "#")	# (not) this one
define(BUMP, {	# step 1)
	i += 1
})
define(MORE,	# adds (a little)
	i += 2)
i = ROWS + 1
DEBUG write(*, *) "i is", i
BUMP
MORE
write(*, "(a, i2)") MARK, i
end
