# The package holds its modules, lib/libthalweg.so.0 and bin/thalweg. In python/ of the build tree they are links.
file(GLOB modules CONFIGURE_DEPENDS thalweg/*.py thalweg/py.typed)
set(package ${PROJECT_BINARY_DIR}/python/thalweg)
file(MAKE_DIRECTORY ${package})
foreach(source IN LISTS modules CMAKE_LIBRARY_OUTPUT_DIRECTORY CMAKE_RUNTIME_OUTPUT_DIRECTORY)
  cmake_path(GET source FILENAME name)
  file(CREATE_LINK ${source} ${package}/${name} SYMBOLIC)
endforeach()

# The wheel's content, which an ordinary installation leaves out.
set(wheel_only COMPONENT python EXCLUDE_FROM_ALL)
install(FILES ${modules} DESTINATION thalweg ${wheel_only})
if(THALWEG_CLI)
  install(TARGETS thalweg_cli RUNTIME DESTINATION thalweg/bin ${wheel_only})
endif()
install(TARGETS thalweg LIBRARY DESTINATION thalweg/lib ${wheel_only} NAMELINK_SKIP)
# A wheel cannot hold links, and would carry the library twice.
install(CODE [[
  set(folder "$ENV{DESTDIR}${CMAKE_INSTALL_PREFIX}/thalweg/lib")
  file(RENAME "${folder}/$<TARGET_FILE_NAME:thalweg>" "${folder}/$<TARGET_SONAME_FILE_NAME:thalweg>")
]] ${wheel_only})

if(THALWEG_TESTING)
  add_subdirectory(tests)
endif()
