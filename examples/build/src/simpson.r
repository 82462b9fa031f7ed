include panels.rh

# The integral of f from a to b.
double precision function simpson(f, a, b)
    implicit none
    double precision f, a, b, h, total
    external f
    integer i

    h = (b - a) / PANELS
    total = 0
    do i = 1, PANELS
        total += f(a + (i - 1) * h) + 4 * f(a + (i - 0.5d0) * h) + f(a + i * h)
    return (total * h / 6)
end
