real function shared(x)
integer unused
entry unused(x)
return(x + 1)
end
write(6, '(f4.1)') shared(1.5)
end
