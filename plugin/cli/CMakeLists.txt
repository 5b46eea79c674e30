find_package(CLI11 REQUIRED)

file(READ page.html page)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS page.html)
file(CONFIGURE OUTPUT page_template.hpp @ONLY
     CONTENT "#pragma once\ninline constexpr const char* kPageTemplate = R\"page(@page@)page\";\n")

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(reparam_cli ${sources})
set_target_properties(reparam_cli PROPERTIES OUTPUT_NAME reparam)
target_include_directories(reparam_cli PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(reparam_cli PRIVATE reparam::occt reparam_common reparam_platform CLI11::CLI11
                      nlohmann_json::nlohmann_json)
reparam_precompile(reparam_cli ${REPARAM_FILE_HEADERS} Message_ProgressIndicator.hxx TopoDS_Shape.hxx)
# Only the writing of JSON takes a noticeable time to run. Optimizing the rest, and CLI11 with it, only slows the build.
target_compile_options(reparam_cli PRIVATE -O0)
set_source_files_properties(json.cpp PROPERTIES COMPILE_OPTIONS -O1 SKIP_PRECOMPILE_HEADERS ON)
install(TARGETS reparam_cli)
