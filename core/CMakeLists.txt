find_package(Boost 1.74 REQUIRED CONFIG)
find_package(Eigen3 REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
add_library(reparam_core STATIC ${sources})
add_library(reparam::core ALIAS reparam_core)
target_compile_features(reparam_core PUBLIC cxx_std_20)
target_include_directories(reparam_core PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> PRIVATE src)
target_link_libraries(reparam_core PRIVATE fmt::fmt Boost::headers Eigen3::Eigen)
# The roundoff margins of the proofs assume IEEE arithmetic, so never -ffast-math.
target_compile_options(reparam_core PRIVATE -fno-math-errno -fno-fast-math)
