add_executable(example_network network.c)
set_target_properties(example_network PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
target_compile_options(example_network PRIVATE -pedantic-errors) # holds the header to strict C99
target_link_libraries(example_network PRIVATE thalweg::thalweg)
add_test(NAME example.c COMMAND example_network)
