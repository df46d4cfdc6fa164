find_package(Python3 REQUIRED COMPONENTS Interpreter)

function(thalweg_matlab_test name)
  add_test(NAME ${name} COMMAND ${ARGN} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES LABELS matlab)
endfunction()

set(here ${CMAKE_CURRENT_SOURCE_DIR})
set(netcdf $<BOOL:${THALWEG_MATLAB_NETCDF}>)
thalweg_matlab_test(matlab.symbols ${here}/check_symbols ${CMAKE_NM} ${CMAKE_READELF}
                    $<TARGET_FILE:thalweg_mex> ${netcdf})
thalweg_matlab_test(matlab.coverage ${CMAKE_COMMAND} -E env PYTHONPATH=scripts
                    ${Python3_EXECUTABLE} -B ${here}/check_coverage.py)

add_executable(matlab_unicode_test unicode_test.c ../gateway/unicode.c)
set_target_properties(matlab_unicode_test PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
thalweg_matlab_test(matlab.unicode matlab_unicode_test)

if(Matlab_FOUND)
  return() # Octave cannot load MATLAB's MEX file
endif()
find_program(THALWEG_OCTAVE octave-cli REQUIRED)
set(octave ${THALWEG_OCTAVE} --norc --no-history --quiet --path ${folder} --path ${here})
thalweg_scenario_test(octave ${octave} --eval scenario)
thalweg_matlab_test(matlab.model ${octave} --eval "test_model(${netcdf})")
thalweg_matlab_test(matlab.elliptic ${octave} --eval test_elliptic)
thalweg_matlab_test(matlab.basin ${octave} --eval test_basin)
thalweg_matlab_test(matlab.import ${octave} --eval test_import)
thalweg_matlab_test(matlab.forecast ${octave} --eval test_forecast)
thalweg_matlab_test(matlab.misuse ${octave} --eval test_misuse)
thalweg_matlab_test(matlab.lifetime ${octave} ${here}/test_lifetime.m)
thalweg_matlab_test(example.matlab ${octave} --eval test_example)
