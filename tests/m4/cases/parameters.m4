define(`show', ``$0' has $# arguments: $1, $10, [$*], [$@], $ and $x')dnl
show
show()
show(  a , `show', (c,d), 4, 5, 6, 7, 8, 9, ten)
