define(`greet', `hello $1')
greet(one, `two)
more text
