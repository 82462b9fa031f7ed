if (a) then
	if (b) x = 1
	else
		x = 2
end if
end
