double precision function half(x)
real*8 x
return (x)/2
end
complex function unit()
return (0., 1.)
end
character*(*) function word()
RETURN ("ab" // 'c')
end
recursive integer*4 function fact(n) result(r)
if (n < 2) return 1
return(n*fact(n - 1))
end
real function first(x)
integer later
return(x)
entry later(x)
return(7)
end
subroutine jump(n, *, *)
return(n)
end
double precision half
complex unit
character*3 word
integer fact, later
write(6, '(3f4.1, 1x, a, 2i4)') half(3d0), unit(), word(), fact(5), later(1.)
call jump(2, *10, *20)
10 write(6, '(a)') 'wrong'
20 end
