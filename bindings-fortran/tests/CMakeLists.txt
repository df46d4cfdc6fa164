set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
set(case ${PROJECT_SOURCE_DIR}/tests/scenario/case.toml)
link_libraries(thalweg::fortran)

add_executable(scenario_fortran scenario.f90)
thalweg_scenario_test(fortran $<TARGET_FILE:scenario_fortran>)
if(CMAKE_Fortran_COMPILER_ID STREQUAL GNU)
  add_executable(scenario_fortran_traps scenario.f90)
  target_compile_options(scenario_fortran_traps PRIVATE -ffpe-trap=invalid,zero,overflow)
  thalweg_scenario_test(fortran_traps $<TARGET_FILE:scenario_fortran_traps>)
endif()

add_executable(fortran_tests checks.f90 basin.f90 calls.f90 callbacks.f90 elliptic.f90 importing.f90
                             forecasting.f90 lifetime.f90 main.f90)
target_link_libraries(fortran_tests PRIVATE $<TARGET_NAME_IF_EXISTS:OpenMP::OpenMP_Fortran>)
foreach(name text arrays errors files callbacks assignment finalisation cycles threads elliptic basin importing
             forecasting)
  add_test(NAME fortran.${name} COMMAND fortran_tests ${name} ${case})
endforeach()
add_test(NAME fortran.stops_without_stat
         COMMAND sh -c "\"$0\" stop \"$1\"; echo status $?" $<TARGET_FILE:fortran_tests> ${case})
set_tests_properties(fortran.stops_without_stat
                     PROPERTIES PASS_REGULAR_EXPRESSION "thalweg: [^\n]*no\\.such\\.key.*status 1\n")

add_executable(fortran_fixed_form fixed_form.f)
add_test(NAME fortran.fixed_form COMMAND fortran_fixed_form WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})

thalweg_script_test(fortran.generated fortran tests/support/python -m pytest -q -p no:cacheprovider
                    bindings-fortran/tests/test_generate.py)
