cmake_minimum_required(VERSION 3.25)
project(thalweg VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Free-surface flow in channel networks and basins")

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  option(BUILD_TESTING "Build the tests" ON)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()
option(THALWEG_OPENMP "Let a model use several threads" ON)
option(THALWEG_WERROR "Treat compiler warnings as errors" OFF)
option(THALWEG_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)
option(THALWEG_PRECOMPILE_TESTS "Precompile the test framework's headers, for a quicker first build" OFF)

include(cmake/settings.cmake)
include(cmake/dependencies.cmake)
include(cmake/layers.cmake)

add_subdirectory(src)
add_subdirectory(capi)
add_subdirectory(cli)

if(PROJECT_IS_TOP_LEVEL AND BUILD_TESTING)
  enable_testing()
  add_subdirectory(examples/c)
  add_subdirectory(tests)
endif()
