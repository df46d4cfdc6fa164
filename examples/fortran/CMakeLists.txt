add_executable(example_runoff runoff.f90)
set_target_properties(example_runoff PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(example_runoff PRIVATE thalweg::fortran)
add_test(NAME example.fortran COMMAND example_runoff)
