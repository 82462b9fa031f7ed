# Finds pi as an area.
program main
    implicit none
    double precision simpson, curve
    external curve

    write (*, "(f8.6)") simpson(curve, 0d0, 1d0)
end

double precision function curve(x)
    implicit none
    double precision x

    return (4 / (1 + x**2))
end
