# tests/harden.sh builds it, with Clang.
add_executable(reparam_fuzz EXCLUDE_FROM_ALL targets.cpp)
target_link_libraries(reparam_fuzz PRIVATE reparam_occt_objects reparam_common)
target_link_options(reparam_fuzz PRIVATE -fsanitize=fuzzer)
