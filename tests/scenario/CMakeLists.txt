# One scenario, which every language must bring to the same numbers as C.
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
add_compile_options(-O0)
add_executable(scenario_c scenario.c)
add_executable(scenario_cpp scenario.cpp)
add_executable(scenario_bmi scenario_bmi.c)
target_link_libraries(scenario_c PRIVATE thalweg::thalweg)
target_link_libraries(scenario_cpp PRIVATE thalweg::thalweg)
target_link_libraries(scenario_bmi PRIVATE ${CMAKE_DL_LIBS})
target_include_directories(scenario_bmi PRIVATE ${PROJECT_SOURCE_DIR}/include)

# thalweg_scenario_test(<language> <command>...): the test scenario.<language>.
function(thalweg_scenario_test language)
  add_test(NAME scenario.${language} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
           COMMAND ${PROJECT_SOURCE_DIR}/tests/scenario/compare $<TARGET_FILE:scenario_c> ${ARGN})
  set_tests_properties(scenario.${language} PROPERTIES LABELS scenario SKIP_RETURN_CODE 77)
endfunction()

thalweg_scenario_test(cpp $<TARGET_FILE:scenario_cpp>)
thalweg_scenario_test(bmi $<TARGET_FILE:scenario_bmi> $<TARGET_FILE:thalweg> tests/scenario/case.toml)
