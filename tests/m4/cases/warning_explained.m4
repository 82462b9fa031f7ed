define(`next', `incr($1)')
define(`width', `len(next($1))')
it is width(`x')
