find_package(GTest REQUIRED)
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

# thalweg_tests(<name> FOLDERS <folder>... USES <target>...): one GoogleTest program. There are few, since most of a
# program's compile time goes on what all have in common. A suite whose name starts with "Slow" gets the label `slow`.
function(thalweg_tests name)
  cmake_parse_arguments(PARSE_ARGV 1 tests "" "" "FOLDERS;USES")
  list(TRANSFORM tests_FOLDERS APPEND /*.cpp)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${tests_FOLDERS})
  add_executable(${name} ${sources})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  target_include_directories(${name} PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  target_compile_definitions(${name} PRIVATE THALWEG_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_compile_options(${name} PRIVATE -O0) # the work is in the library; tests compile three times faster
  target_link_libraries(${name} PRIVATE ${tests_USES} GTest::gmock GTest::gtest_main)
  if(THALWEG_PRECOMPILE_TESTS)
    target_link_libraries(${name} PRIVATE $<TARGET_NAME_IF_EXISTS:OpenMP::OpenMP_CXX>)
    target_precompile_headers(${name} REUSE_FROM test_headers)
  endif()
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST TEST_FILTER "-Slow*")
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST TEST_FILTER "Slow*" PROPERTIES LABELS slow)
endfunction()

thalweg_tests(foundation_tests FOLDERS core numerics elliptic geometry hydraulics case USES thalweg_case thalweg_elliptic)
thalweg_tests(solver_tests FOLDERS solvers USES thalweg_semi_implicit thalweg_beam_warming thalweg_spline_wavelet
              thalweg_green_naghdi thalweg_rbf_serre thalweg_meshless thalweg_finite_volume)
thalweg_tests(model_tests FOLDERS io import model fuzz USES thalweg_model TIFF::TIFF)
thalweg_tests(embedding_tests FOLDERS embedding USES thalweg)
thalweg_tests(capi_tests FOLDERS capi USES thalweg netCDF::netcdf Threads::Threads)

# thalweg_script_test(<name> <label> <command>...): a test of the built products. Exit status 77 skips it.
function(thalweg_script_test name label)
  add_test(NAME ${name} COMMAND ${ARGN} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES LABELS ${label} SKIP_RETURN_CODE 77
                                          ENVIRONMENT THALWEG_COMMAND=$<TARGET_FILE:thalweg_cli>)
endfunction()

set(python ${CMAKE_CURRENT_SOURCE_DIR}/support/python)
set(pytest ${python} -m pytest -q -p no:cacheprovider)
thalweg_script_test(exports capi tests/capi/check_exports ${CMAKE_NM} $<TARGET_FILE:thalweg>)
thalweg_script_test(command command ${pytest} tests/cli/test_command.py)
foreach(part ensembles assimilation calibration states fews report mpi continental)
  thalweg_script_test(forecast.${part} command ${pytest} tests/forecast/test_${part}.py -k "not slow")
endforeach()
thalweg_script_test(forecast.kills slow ${pytest} tests/forecast/test_states.py -k slow)
if(TARGET example_mpi)
  set_property(TEST forecast.mpi APPEND PROPERTY ENVIRONMENT THALWEG_MPI_HOST=$<TARGET_FILE:example_mpi>)
endif()
thalweg_script_test(import.mascaret command ${pytest} tests/import/mascaret)
thalweg_script_test(acceptance.mascaret acceptance
                    ${python} benchmarks/mascaret_comparison.py --thalweg $<TARGET_FILE:thalweg_cli>)
thalweg_script_test(conventions conventions ${pytest} tests/results/test_conventions.py)
thalweg_script_test(tides conventions ${pytest} tests/results/test_tides.py)
thalweg_script_test(acceptance.river acceptance tests/support/accept river)
thalweg_script_test(acceptance.hec-ras acceptance ${python} -B benchmarks/hec_ras_comparison.py)
thalweg_script_test(acceptance.surge acceptance tests/support/accept surge)
thalweg_script_test(acceptance.wave acceptance tests/support/accept wave)
thalweg_script_test(acceptance.annulus slow tests/support/accept --case quarter-annulus)
thalweg_script_test(acceptance.tidal-channel acceptance tests/support/accept --case tidal-channel)
thalweg_script_test(acceptance.harbour-season slow tests/support/accept --case harbour-season)
thalweg_script_test(acceptance.flood slow tests/support/accept flood)
thalweg_script_test(acceptance.garonne.beam-warming acceptance tests/support/accept garonne-flood beam-warming)
# The five samples that miss their target are left to the whole benchmark: see docs/import-swmm.md.
thalweg_script_test(acceptance.swmm acceptance ${python} -B benchmarks/swmm_comparison.py extran1 extran3 extran4
                    extran7 extran8a extran9 extran10 all_orifice_test garcia_navarro1994 user5_F01)
thalweg_script_test(manual docs ${pytest} tests/manual)
if(NOT THALWEG_SANITIZE) # what is shipped is never built with the sanitizers
  thalweg_script_test(limits command ${pytest} tests/cli/test_limits.py)
  thalweg_script_test(year slow ${pytest} -s tests/results/test_year.py)
  thalweg_script_test(abi capi tests/abi/check $<TARGET_FILE:thalweg>)
  thalweg_script_test(installed_tree packaging tests/outside/installed_tree ${PROJECT_BINARY_DIR} ${THALWEG_FORTRAN})
  thalweg_script_test(debian_package packaging tests/outside/debian_package ${PROJECT_BINARY_DIR})
  thalweg_script_test(fetched_source slow tests/outside/fetched_source ${THALWEG_FORTRAN})
endif()

add_subdirectory(scenario)
