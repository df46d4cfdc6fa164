# Compiler settings for every target of this project. They do not reach a project that embeds it.
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_C_STANDARD 99)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
file(RELATIVE_PATH bin_to_lib ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set(CMAKE_INSTALL_RPATH $ORIGIN/${bin_to_lib}) # the installed tree can be moved
set(CMAKE_BUILD_RPATH_USE_ORIGIN ON)
set(CMAKE_UNITY_BUILD ${THALWEG_UNITY})
set(CMAKE_UNITY_BUILD_BATCH_SIZE ${THALWEG_UNITY_FILES})
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)

add_compile_options(
  "$<$<COMPILE_LANGUAGE:C,CXX>:-Wall;-Wextra;-Wpedantic;-Wshadow;-Wno-missing-field-initializers;-fno-math-errno>")
# A host project that names no build type still gets a tuned library.
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  add_compile_options(-O3)
  add_compile_definitions(NDEBUG)
endif()
if(THALWEG_WERROR)
  add_compile_options(-Werror)
endif()
if(THALWEG_FUZZ)
  add_compile_options(-O1 -gline-tables-only -fsanitize=fuzzer-no-link)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
endif()
if(THALWEG_SANITIZE OR THALWEG_FUZZ)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_compile_definitions(THALWEG_SANITIZE)
  add_link_options(-fsanitize=address,undefined)
  if(THALWEG_SANITIZE AND CMAKE_CXX_COMPILER_ID STREQUAL Clang)
    # A C program must bring the checks that the library's C++ needs.
    add_link_options($<$<LINK_LANGUAGE:C>:-fsanitize-link-c++-runtime>)
    link_libraries($<$<LINK_LANGUAGE:C>:stdc++>)
    # These checks keep even the smallest function from being inlined. So only the targets that handle text, files and
    # callers' pointers have them, unoptimised. Every access has the rest.
    set(costly_checks null,alignment,pointer-overflow)
    add_compile_options("$<$<COMPILE_LANGUAGE:C,CXX>:-fno-sanitize=${costly_checks},object-size;-fno-sanitize-address-use-after-scope>")
    set(all_checks -fsanitize=${costly_checks} -fsanitize-address-use-after-scope)
    set(kernel_options -fsanitize-address-outline-instrumentation) # inlined, the checks take minutes to compile
  endif()
endif()
