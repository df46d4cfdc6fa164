# thalweg_capi holds the entry points, for the shared library here and for any private static copy.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(thalweg_capi OBJECT ${sources})
target_include_directories(thalweg_capi PUBLIC ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(thalweg_capi PUBLIC thalweg_forecast thalweg_elliptic)
if(THALWEG_SANITIZE)
  target_compile_options(thalweg_capi PRIVATE -O0 ${all_checks})
elseif(THALWEG_TESTING)
  target_compile_options(thalweg_capi PRIVATE -g) # the check of the binary interface reads the types from it
endif()

set(exports ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
add_library(thalweg SHARED)
add_library(thalweg::thalweg ALIAS thalweg)
set_target_properties(thalweg PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0 LINK_DEPENDS ${exports})
target_include_directories(thalweg INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                             $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(thalweg PRIVATE thalweg_capi)
target_link_options(thalweg PRIVATE LINKER:--version-script=${exports})
if(NOT THALWEG_SANITIZE) # the sanitizers' own symbols come from the program
  target_link_options(thalweg PRIVATE LINKER:--no-undefined)
endif()
