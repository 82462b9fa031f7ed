pushdef(`v', `one')pushdef(`v', `two')v popdef(`v')v popdef(`v')v
define(`f', `old $1')f(define(`f', `new')x) f
define(`size', defn(`len'))undefine(`len')size(`four') len(`four') builtin(`len', `four')
