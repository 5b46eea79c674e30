# tests/harden.sh builds it, with Clang.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(reparam_fuzz EXCLUDE_FROM_ALL ${sources})
target_link_libraries(reparam_fuzz PRIVATE reparam_occt_objects reparam_common test_support TKPrim)
target_compile_definitions(reparam_fuzz PRIVATE REPARAM_SAMPLES="${PROJECT_SOURCE_DIR}/samples")
target_link_options(reparam_fuzz PRIVATE -fsanitize=fuzzer)
