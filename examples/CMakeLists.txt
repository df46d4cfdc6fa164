# thalweg_example(<language> <source> [<argument>...]): builds an example, and runs it as a test.
function(thalweg_example language source)
  add_executable(example_${language} ${source})
  set_target_properties(example_${language} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  target_compile_options(example_${language} PRIVATE -O0 -pedantic-errors) # holds the headers to the standard
  target_link_libraries(example_${language} PRIVATE thalweg::thalweg)
  add_test(NAME example.${language} COMMAND example_${language} ${ARGN} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
endfunction()

thalweg_example(c c/network.c)
thalweg_example(cpp cpp/what_if.cpp examples/river/case.toml)
thalweg_example(bmi bmi/host.c tests/scenario/case.toml)
thalweg_example(seepage seepage/dam.c)
target_link_libraries(example_seepage PRIVATE m)

if(TARGET thalweg_mpi) # tests/forecast/test_mpi.py runs it
  find_package(MPI REQUIRED COMPONENTS C)
  add_executable(example_mpi mpi/host.c)
  set_target_properties(example_mpi PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  target_link_libraries(example_mpi PRIVATE thalweg::thalweg MPI::MPI_C)
endif()

if(TARGET thalweg_cli)
  add_test(NAME example.harbour
           COMMAND thalweg_cli run examples/harbour/case.toml --set time.duration=3600
                   -o ${CMAKE_CURRENT_BINARY_DIR}/harbour_results
           WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  add_test(NAME example.breach
           COMMAND thalweg_cli run examples/breach/case.toml --set time.duration=10800
                   -o ${CMAKE_CURRENT_BINARY_DIR}/breach_results
           WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
endif()
