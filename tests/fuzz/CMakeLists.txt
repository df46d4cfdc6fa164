# The fuzzer itself, for scripts/fuzz. The ordinary build compiles these files into model_tests.
add_executable(thalweg_fuzzer fuzzer.cpp targets.cpp)
target_include_directories(thalweg_fuzzer PRIVATE ${PROJECT_SOURCE_DIR}/tests)
target_compile_definitions(thalweg_fuzzer PRIVATE THALWEG_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_compile_options(thalweg_fuzzer PRIVATE -O0)
target_link_libraries(thalweg_fuzzer PRIVATE thalweg_hec_ras thalweg_mascaret thalweg_swmm)
target_link_options(thalweg_fuzzer PRIVATE -fsanitize=fuzzer)
