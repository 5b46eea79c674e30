file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
add_library(reparam_occt STATIC ${sources})
add_library(reparam::occt ALIAS reparam_occt)
target_include_directories(reparam_occt PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> PRIVATE src)
target_include_directories(reparam_occt SYSTEM PUBLIC ${OpenCASCADE_INCLUDE_DIR})
target_link_libraries(reparam_occt
  PUBLIC reparam::core ${REPARAM_MODELING} ${REPARAM_DOCUMENTS}
  PRIVATE ${REPARAM_TRANSLATORS} TBB::tbb fmt::fmt nlohmann_json::nlohmann_json)
target_compile_definitions(reparam_occt PRIVATE OCC_CONVERT_SIGNALS)
# The arithmetic is in the core. Here, less optimization only saves build time.
target_compile_options(reparam_occt PRIVATE $<$<CONFIG:Release>:-O2>)
