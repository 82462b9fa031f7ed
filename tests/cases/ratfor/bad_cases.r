switch (i) {
	x = 1
case 1-5, 7:
case 3:
case 8
case :
default:
default:
}
end
