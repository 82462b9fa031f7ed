# CMake. Run `cmake -B out && cmake --build out`, then `out/pi`.

cmake_minimum_required(VERSION 3.20)
project(pi Fortran)

include(Ratpp.cmake)

ratpp_translate(fortran src/main.r src/simpson.r FORM f90)
add_executable(pi ${fortran})
