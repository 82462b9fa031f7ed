total = first
    + second
if (a > 0) & (b > 0)
    total = 0
call report(total)
    , more
end
