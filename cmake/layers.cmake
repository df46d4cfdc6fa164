# thalweg_layer(<name> [FOLDER <folder>] [FLAT] [ABOVE <layer>...] [USES <target>...])
#
# Makes the static library thalweg_<name> from src/<folder> (default: src/<name>), with its subfolders
# unless FLAT. Its include path holds links to its own headers and to those of the layers it stands ABOVE,
# and nothing else, so an include that points up or sideways does not compile.
function(thalweg_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 layer "FLAT" "FOLDER" "ABOVE;USES")
  if(NOT layer_FOLDER)
    set(layer_FOLDER ${name})
  endif()
  set(glob GLOB_RECURSE)
  if(layer_FLAT)
    set(glob GLOB)
  endif()
  set(root ${PROJECT_SOURCE_DIR}/src)
  file(${glob} sources CONFIGURE_DEPENDS ${root}/${layer_FOLDER}/*.cpp)
  file(${glob} headers CONFIGURE_DEPENDS RELATIVE ${root} ${root}/${layer_FOLDER}/*.hpp ${root}/${layer_FOLDER}/*.inc)

  set(links ${PROJECT_BINARY_DIR}/layers/${name})
  foreach(header IN LISTS headers)
    cmake_path(GET header PARENT_PATH folder)
    file(MAKE_DIRECTORY ${links}/${folder})
    file(CREATE_LINK ${root}/${header} ${links}/${header} SYMBOLIC)
  endforeach()

  list(TRANSFORM headers PREPEND ${root}/)
  list(TRANSFORM layer_ABOVE PREPEND thalweg_)
  add_library(thalweg_${name} STATIC ${sources} ${headers})
  
  target_include_directories(thalweg_${name} PUBLIC ${links})
  # Highway includes a kernel's source again by its bare name.
  set(kernels ${sources})
  list(FILTER kernels INCLUDE REGEX "kernels\\.cpp$")
  if(kernels)
    target_include_directories(thalweg_${name} PRIVATE ${root}/${layer_FOLDER})
    set_source_files_properties(${kernels} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON
                                                      COMPILE_OPTIONS "${kernel_options}")
  endif()
  target_link_libraries(thalweg_${name} PUBLIC ${layer_ABOVE} ${layer_USES})
endfunction()

# thalweg_embed(<target> <folder> <file>...): gives the target a header "embedded.hpp", which holds each text file of
# src/<folder> in a string named after it, such as embedded::page_css.
function(thalweg_embed target folder)
  set(header "#pragma once\n\nnamespace thalweg::embedded {\n")
  foreach(name IN LISTS ARGN)
    set(path ${PROJECT_SOURCE_DIR}/src/${folder}/${name})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
    file(READ ${path} text)
    string(MAKE_C_IDENTIFIER ${name} identifier)
    string(APPEND header "inline constexpr const char* ${identifier} = R\"embedded(${text})embedded\";\n")
  endforeach()
  string(APPEND header "}\n")
  set(place ${PROJECT_BINARY_DIR}/embedded/${target})
  file(CONFIGURE OUTPUT ${place}/embedded.hpp CONTENT "@header@" @ONLY)
  target_include_directories(${target} SYSTEM PRIVATE ${place})
endfunction()
