# A line that ends in a template's variable is complete, so directives are live on the next.
template(twice: integer, &0 = 2 * &1; &0)
template(show, write(*, "(i2)") &1;)
i = twice(1)
define(N, 3)
j = twice(N)
%      write(*, '(2i2)') i, j ! N
if (i > j) show(i) else show(j)
repeat show(N) until (.true.)
end
