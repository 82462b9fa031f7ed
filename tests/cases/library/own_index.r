integer word(2), index
word(1) = 5
write (6, "(i3)") index(word, 2)
end

integer function index(word, n)
integer word(*)
return (word(1) * n)
end
