template(swap: integer, &0 = &1; &1 = &2; &2 = &0;)
swap(a)
end
