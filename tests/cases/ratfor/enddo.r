do i = 1, 3
	x = 1
enddo
if (a)
	x = 2
end if
outer: do i = 1, 3
end do outer
end
