subroutine report(first_quantity, second_quantity, third_quantity, fourth_quantity, fifth_quantity, total)
implicit none
real first_quantity, second_quantity, third_quantity, fourth_quantity, fifth_quantity, total
total = (first_quantity + second_quantity)*(third_quantity - fourth_quantity) + max(fifth_quantity, 1.0e-3, first_quantity)
if (first_quantity > second_quantity & third_quantity > fourth_quantity | fifth_quantity > total) total = 0
write(*, *) 'A message far too long for any one line has to be broken inside its string, and where it can be, that is done after a blank.'
end
