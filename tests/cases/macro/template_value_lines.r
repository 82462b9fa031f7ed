# The lines of a value after its first hold fresh names too.
template(squared: integer, &0 = &1; (1 *
    &0 *
    &0))
write(*, "(i3)") squared(3 + 4)
end
