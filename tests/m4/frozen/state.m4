divert(-1)
The source of the frozen file beside it, which every later release must go on reading.
define(`greeting', `hello')
pushdef(`greeting', `good
day, $1')
define(`length', defn(`len'))
undefine(`len')
changecom(`/*', `*/')
changequote(`<<', `>>')
divert(2)<<kept for the end>>
divert(1)dnl
