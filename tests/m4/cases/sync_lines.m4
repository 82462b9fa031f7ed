define(`two', `a
b')dnl
two
`a string
is not broken'
end
