include numeric.rh
integer a, b
swap(a, b)
end
