# The folder <build>/matlab, for addpath: the MEX file thalweg_mex and the package +thalweg.
option(THALWEG_MATLAB_NETCDF "Link the MEX file to NetCDF, whose HDF5 can clash with MATLAB's" OFF)
set(folder ${PROJECT_BINARY_DIR}/matlab)

include(private_copy/private_copy.cmake)

add_library(thalweg_mex MODULE gateway/arguments.c gateway/commands.c gateway/elliptic.c gateway/gateway.c
                               gateway/models.c gateway/unicode.c)
set(exports ${CMAKE_CURRENT_SOURCE_DIR}/gateway/exports.map)
set_target_properties(thalweg_mex PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY $<1:${folder}>
                                             LINK_DEPENDS ${exports} INSTALL_RPATH "")
target_compile_definitions(thalweg_mex PRIVATE _POSIX_C_SOURCE=200809L
                                               THALWEG_MATLAB_NETCDF=$<BOOL:${THALWEG_MATLAB_NETCDF}>)
target_compile_options(thalweg_mex PRIVATE -fexceptions) # the host raises its errors through the gateway
target_link_libraries(thalweg_mex PRIVATE thalweg_private_copy)
target_link_options(thalweg_mex PRIVATE LINKER:--version-script=${exports})

find_package(Matlab QUIET)
if(Matlab_FOUND)
  message(STATUS "The MEX file is for MATLAB, in ${Matlab_ROOT_DIR}")
  set_target_properties(thalweg_mex PROPERTIES SUFFIX .${Matlab_MEX_EXTENSION})
  target_compile_definitions(thalweg_mex PRIVATE MATLAB_MEX_FILE MATLAB_DEFAULT_RELEASE=R2017b)
  target_include_directories(thalweg_mex SYSTEM PRIVATE ${Matlab_INCLUDE_DIRS})
  target_link_libraries(thalweg_mex PRIVATE ${Matlab_MEX_LIBRARY} ${Matlab_MX_LIBRARY})
else()
  find_program(THALWEG_MKOCTFILE mkoctfile)
  if(NOT THALWEG_MKOCTFILE)
    message(FATAL_ERROR "THALWEG_MATLAB needs MATLAB (set Matlab_ROOT_DIR) or Octave (scripts/deps --octave)")
  endif()
  execute_process(COMMAND ${THALWEG_MKOCTFILE} -p OCTINCLUDEDIR OUTPUT_VARIABLE octave_headers
                  OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
  message(STATUS "The MEX file is for GNU Octave, with ${octave_headers}")
  set_target_properties(thalweg_mex PROPERTIES SUFFIX .mex)
  target_include_directories(thalweg_mex SYSTEM PRIVATE ${octave_headers})
endif()

file(GLOB package CONFIGURE_DEPENDS +thalweg/*.m)
foreach(file IN LISTS package)
  cmake_path(GET file FILENAME name)
  configure_file(${file} ${folder}/+thalweg/${name} COPYONLY)
endforeach()

set(destination ${CMAKE_INSTALL_LIBDIR}/thalweg/matlab)
install(TARGETS thalweg_mex LIBRARY DESTINATION ${destination} COMPONENT matlab)
install(FILES ${package} DESTINATION ${destination}/+thalweg COMPONENT matlab)

if(THALWEG_TESTING)
  add_subdirectory(tests)
endif()
