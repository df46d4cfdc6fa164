cmake_minimum_required(VERSION 3.25)
project(outside LANGUAGES C)

include(../find_thalweg.cmake)
add_executable(host ../../../examples/c/network.c)
target_link_libraries(host PRIVATE thalweg::thalweg)
