find_package(Boost 1.74 REQUIRED CONFIG)
find_package(Eigen3 REQUIRED)

# The tests link the objects themselves, to reach what the library hides.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
add_library(reparam_core_objects OBJECT ${sources})
target_include_directories(reparam_core_objects PUBLIC include src)
target_link_libraries(reparam_core_objects PUBLIC fmt::fmt reparam_messages PRIVATE reparam_options Boost::headers Eigen3::Eigen)
# The roundoff margins of the proofs assume IEEE arithmetic, so never -ffast-math. Without fused operations, results
# do not depend on the processor.
target_compile_options(reparam_core_objects PRIVATE -fno-math-errno -fno-fast-math -ffp-contract=off)
if(MINGW AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  # GCC moves AVX registers as if the stack were aligned to 32 bytes, which on Windows it is not.
  target_compile_options(reparam_core_objects PRIVATE -Wa,-muse-unaligned-vector-move)
endif()
reparam_define_on_windows(reparam_core_objects PUBLIC REPARAM_BUILDING_CORE)
reparam_precompile(reparam_core_objects)

reparam_add_library(core)
target_compile_features(reparam_core PUBLIC cxx_std_20)
target_link_libraries(reparam_core PRIVATE reparam_core_objects)
