cmake_minimum_required(VERSION 3.25)
project(outside LANGUAGES Fortran)

set(THALWEG_FORTRAN ON)
set(components fortran)
include(../find_thalweg.cmake)
file(GLOB sources ../../../examples/fortran/*.f90)
add_executable(host ${sources})
target_link_libraries(host PRIVATE thalweg::fortran)
