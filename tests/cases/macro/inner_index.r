template(twice: integer, &0 = 2*(&1); &0)
write(6, *) (twice(i), i = 1, 3)
v = [(twice(j) + 1, j = 1, 3)]
forall (k = 1:3) v(k) = twice(k)
write(unit = 6, fmt = *) (twice(n), i = 1, 3), int(twice(kind), kind = 4)
end
