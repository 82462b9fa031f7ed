template(swap: integer, &0 = &1; &1 = &2; &2 = &0;)
x = swap(a, b)
if (swap(a, b)) x = 1
swap(a, b) + 1
end
