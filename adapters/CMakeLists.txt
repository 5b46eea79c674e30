find_package(Eigen3 REQUIRED)

# The tests link the objects themselves, to reach what the library hides.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
add_library(reparam_occt_objects OBJECT ${sources})
target_include_directories(reparam_occt_objects PUBLIC include src)
target_include_directories(reparam_occt_objects SYSTEM PUBLIC ${OpenCASCADE_INCLUDE_DIR})
target_link_libraries(reparam_occt_objects PUBLIC reparam::core ${REPARAM_MODELING} ${REPARAM_DOCUMENTS}
                      ${REPARAM_TRANSLATORS} TBB::tbb fmt::fmt nlohmann_json::nlohmann_json ZLIB::ZLIB
                      reparam_messages reparam_platform PRIVATE reparam_options Eigen3::Eigen)
target_include_directories(reparam_occt_objects SYSTEM PRIVATE ${UTF8CPP_INCLUDE_DIR})
target_compile_definitions(reparam_occt_objects PRIVATE OCC_CONVERT_SIGNALS)
# Eigen's prefetches do not compile with GCC 12 and the precompiled header unless they are optimized.
target_compile_definitions(reparam_occt_objects PRIVATE $<$<CONFIG:Debug>:EIGEN_DONT_VECTORIZE>)
reparam_define_on_windows(reparam_occt_objects PUBLIC REPARAM_BUILDING_OCCT)
# The arithmetic is in the core. Here, less optimization only saves build time.
target_compile_options(reparam_occt_objects PRIVATE $<$<CONFIG:Release>:-O2>)
reparam_precompile(reparam_occt_objects ${REPARAM_FILE_HEADERS} ${REPARAM_OCCT_HEADERS})

reparam_add_library(occt)
reparam_define_on_windows(reparam_occt INTERFACE _USE_MATH_DEFINES)
target_include_directories(reparam_occt SYSTEM PUBLIC ${OpenCASCADE_INCLUDE_DIR})
target_link_libraries(reparam_occt PUBLIC reparam::core ${REPARAM_MODELING} ${REPARAM_DOCUMENTS}
                      PRIVATE reparam_occt_objects)
