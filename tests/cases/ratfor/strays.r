x = 1
else x = 2
until (a)
case 1: x = 3
}
break
do i = 1, 2 { next 2; break 0 }
switch (i) { case 1: break }
end
