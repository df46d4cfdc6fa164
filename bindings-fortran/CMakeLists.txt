# The parts, in the order of their use, are joined into the one file that is installed for other compilers.
set(parts generated/constants.f90 generated/interfaces.f90 src/support.f90 src/handles.f90
          generated/calls.f90 src/elliptic.f90 src/thalweg.f90 src/plain.f90)
list(TRANSFORM parts PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/)
set(source ${CMAKE_CURRENT_BINARY_DIR}/thalweg.f90)
add_custom_command(OUTPUT ${source} COMMAND ${CMAKE_COMMAND} -E cat ${parts} > ${source} DEPENDS ${parts})

add_compile_options(
  "$<$<COMPILE_LANG_AND_ID:Fortran,GNU>:-std=f2008;-Wall;-Wextra;-pedantic;-fimplicit-none;-frecursive>")

set(modules ${CMAKE_CURRENT_BINARY_DIR}/modules)
set(installed_modules ${CMAKE_INSTALL_INCLUDEDIR}/thalweg/fortran)
file(MAKE_DIRECTORY ${modules})
add_library(thalweg_fortran SHARED ${source})
add_library(thalweg::fortran ALIAS thalweg_fortran)
set_target_properties(thalweg_fortran PROPERTIES EXPORT_NAME fortran VERSION ${PROJECT_VERSION} SOVERSION 0
                                                 Fortran_MODULE_DIRECTORY ${modules} INSTALL_RPATH $ORIGIN)
target_include_directories(thalweg_fortran INTERFACE $<BUILD_INTERFACE:${modules}>
                                                     $<INSTALL_INTERFACE:${installed_modules}>)
target_link_libraries(thalweg_fortran PUBLIC thalweg::thalweg)

# OpenMP gives the table of models its lock.
if(THALWEG_OPENMP)
  find_package(OpenMP COMPONENTS Fortran)
  target_link_libraries(thalweg_fortran PRIVATE $<TARGET_NAME_IF_EXISTS:OpenMP::OpenMP_Fortran>)
endif()

install(TARGETS thalweg_fortran EXPORT thalweg-targets)
install(FILES ${source} DESTINATION ${installed_modules})
install(DIRECTORY ${modules}/ DESTINATION ${installed_modules} FILES_MATCHING PATTERN *.mod)

if(THALWEG_TESTING)
  add_subdirectory(tests)
  add_subdirectory(${PROJECT_SOURCE_DIR}/examples/fortran ${PROJECT_BINARY_DIR}/examples/fortran)
endif()
