define(TEN, 10)
in_
teger_
   k, total_, i
total_ = 0
f_
or (i = 1; i <= T_
EN; i = i + 1;) total_ = total_ + 1_
0
k = total_ # the name keeps its underscore
k = k + _  # this one continues the line
    TEN_
    + 1
write(6, '(i4)') k
end
