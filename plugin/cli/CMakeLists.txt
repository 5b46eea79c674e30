find_package(CLI11 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(reparam_cli ${sources})
set_target_properties(reparam_cli PROPERTIES OUTPUT_NAME reparam)
target_link_libraries(reparam_cli PRIVATE reparam::occt CLI11::CLI11 fmt::fmt nlohmann_json::nlohmann_json)
target_compile_definitions(reparam_cli PRIVATE REPARAM_VERSION="${PROJECT_VERSION}")
target_compile_options(reparam_cli PRIVATE $<$<CONFIG:Release>:-O1>)
