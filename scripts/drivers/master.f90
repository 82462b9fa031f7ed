! deldir's triangulation and tessellation, of points on a spiral. Results are printed as bits.
program driver
  implicit none
  integer, parameter :: n = 60, total = n + 4, room = 30, most = 600
  double precision :: x(-3:total), y(-3:total), edges(6, most), tiles(10, most), triangles(n, 4), areas(n, 3)
  integer :: i, neighbours(-3:total, 0:room), points, edge_count, tile_count, short(2)

  x(1:n) = [(sqrt(1d0*i)*cos(2.4d0*i), i = 1, n)]
  y(1:n) = [(sqrt(1d0*i)*sin(2.4d0*i), i = 1, n)]
  points = n
  edge_count = most
  tile_count = most
  short = 0
  call master(x, y, [-9d0, 9d0, -9d0, 9d0], points, total, neighbours, room, 1d-9, edges, edge_count, triangles, &
      tiles, tile_count, areas, short(1), short(2))
  if (any(short /= 0) .or. abs(sum(areas(:, 3)) - 18**2) > 1d-6) error stop "the tiles do not fill the window"
  print "(z16)", edges(:, :edge_count), tiles(:, :tile_count), triangles(:, :3), areas
end program

! R's own routines, which deldir calls only when it fails.
subroutine rexit
  error stop "deldir gave up"
end subroutine

subroutine intpr
end subroutine

subroutine dblepr
end subroutine
