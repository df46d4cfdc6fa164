find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
include(GoogleTest)

# One precompiled header serves every test program, so all must have its flags, OpenMP's included.
if(THALWEG_PRECOMPILE_TESTS)
  file(CONFIGURE OUTPUT test_headers.cpp CONTENT "")
  add_executable(test_headers ${CMAKE_CURRENT_BINARY_DIR}/test_headers.cpp)
  set_target_properties(test_headers PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  target_compile_options(test_headers PRIVATE -O0)
  target_link_libraries(test_headers PRIVATE GTest::gmock GTest::gtest_main
                                             $<TARGET_NAME_IF_EXISTS:OpenMP::OpenMP_CXX>)
  target_precompile_headers(test_headers PRIVATE <filesystem> <fstream> <random> <gmock/gmock.h>)
endif()

# thalweg_tests(<folder> <target>...): one GoogleTest program from tests/<folder>, linked to the targets.
# A suite whose name starts with "Slow" gets the label `slow`.
function(thalweg_tests folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(NOT sources)
    return()
  endif()
  string(REPLACE "/" "_" name "${folder}_tests")
  add_executable(${name} ${sources})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  target_include_directories(${name} PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  target_compile_definitions(${name} PRIVATE THALWEG_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_compile_options(${name} PRIVATE -O0) # the work is in the library; tests compile three times faster
  target_link_libraries(${name} PRIVATE ${ARGN} GTest::gmock GTest::gtest_main rapidcheck)
  if(THALWEG_PRECOMPILE_TESTS)
    target_link_libraries(${name} PRIVATE $<TARGET_NAME_IF_EXISTS:OpenMP::OpenMP_CXX>)
    target_precompile_headers(${name} REUSE_FROM test_headers)
  endif()
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST TEST_FILTER "-Slow*")
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST TEST_FILTER "Slow*" PROPERTIES LABELS slow)
endfunction()

thalweg_tests(core thalweg_core)
thalweg_tests(numerics thalweg_numerics)
thalweg_tests(geometry thalweg_geometry)
thalweg_tests(hydraulics thalweg_hydraulics)
thalweg_tests(case thalweg_case)
thalweg_tests(io thalweg_io)
thalweg_tests(solvers/semi_implicit thalweg_semi_implicit)
thalweg_tests(solvers/beam_warming thalweg_beam_warming thalweg_semi_implicit)
thalweg_tests(solvers/spline_wavelet thalweg_spline_wavelet thalweg_semi_implicit)
thalweg_tests(model thalweg_model)
thalweg_tests(embedding thalweg)
thalweg_tests(capi thalweg netCDF::netcdf Threads::Threads)

# thalweg_script_test(<name> <label> <command>...): a test of the built products. Exit status 77 skips it.
function(thalweg_script_test name label)
  add_test(NAME ${name} COMMAND ${ARGN} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES LABELS ${label} SKIP_RETURN_CODE 77
                                          ENVIRONMENT THALWEG_COMMAND=$<TARGET_FILE:thalweg_cli>)
endfunction()

set(python ${CMAKE_CURRENT_SOURCE_DIR}/support/python)
set(pytest ${python} -m pytest -q -p no:cacheprovider)
thalweg_script_test(exports capi tests/capi/check_exports ${CMAKE_NM} $<TARGET_FILE:thalweg>)
thalweg_script_test(command command ${pytest} tests/cli)
thalweg_script_test(conventions conventions ${pytest} tests/results/test_conventions.py)
thalweg_script_test(acceptance.river acceptance tests/support/accept river)
thalweg_script_test(acceptance.surge acceptance tests/support/accept surge)
thalweg_script_test(acceptance.garonne.beam-warming acceptance tests/support/accept garonne-flood beam-warming)
thalweg_script_test(manual docs ${pytest} tests/manual)
if(NOT THALWEG_SANITIZE) # what is shipped is never built with the sanitizers
  thalweg_script_test(abi capi tests/abi/check $<TARGET_FILE:thalweg>)
  thalweg_script_test(installed_tree packaging tests/outside/installed_tree ${PROJECT_BINARY_DIR} ${THALWEG_FORTRAN})
  thalweg_script_test(debian_package packaging tests/outside/debian_package ${PROJECT_BINARY_DIR})
  thalweg_script_test(fetched_source slow tests/outside/fetched_source ${THALWEG_FORTRAN})
endif()

add_subdirectory(scenario)
