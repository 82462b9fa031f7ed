include numeric.rh
x = swap(real, a, b)
end
