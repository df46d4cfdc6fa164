find_package(CLI11 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(thalweg_cli ${sources})
set_target_properties(thalweg_cli PROPERTIES OUTPUT_NAME thalweg EXPORT_NAME cli)
target_link_libraries(thalweg_cli PRIVATE thalweg CLI11::CLI11 fmt::fmt nlohmann_json::nlohmann_json)
target_compile_options(thalweg_cli PRIVATE -O0) # the work is in the library; CLI11 compiles three times faster
