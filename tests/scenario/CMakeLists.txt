# One scenario, which every language must bring to the same numbers as C.
add_executable(scenario_c scenario.c)
set_target_properties(scenario_c PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(scenario_c PRIVATE thalweg::thalweg)

# thalweg_scenario_test(<language> <command>...): the test scenario.<language>.
function(thalweg_scenario_test language)
  add_test(NAME scenario.${language} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
           COMMAND ${PROJECT_SOURCE_DIR}/tests/scenario/compare $<TARGET_FILE:scenario_c> ${ARGN})
  set_tests_properties(scenario.${language} PROPERTIES LABELS scenario SKIP_RETURN_CODE 77)
endfunction()
