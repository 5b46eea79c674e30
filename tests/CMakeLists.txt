find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
find_package(nlohmann_json REQUIRED)
cmake_path(GET PROJECT_SOURCE_DIR PARENT_PATH beside)
set(REPARAM_SHARED "${beside}/shared" CACHE PATH "The folder of the public models, if they are at hand")
set(REPARAM_PYTHON /usr/bin/python3 CACHE FILEPATH "The Python that has NumPy and SciPy")

file(GLOB sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${sources})
target_include_directories(test_support PUBLIC . ${PROJECT_SOURCE_DIR}/core/include)
target_link_libraries(test_support PUBLIC fmt::fmt PRIVATE nlohmann_json::nlohmann_json)
target_compile_definitions(test_support PUBLIC REPARAM_TEST_DATA="${CMAKE_CURRENT_SOURCE_DIR}/data"
                           REPARAM_SHARED="${REPARAM_SHARED}")
reparam_define_on_windows(test_support PRIVATE REPARAM_EITHER_SIDE)
target_compile_options(test_support PRIVATE -O2)

# The tests of a layer, which may also see its private headers.
function(add_layer_tests layer)
  file(GLOB sources CONFIGURE_DEPENDS ${layer}/*.cpp)
  add_executable(${layer}_tests ${sources})
  target_link_libraries(${layer}_tests PRIVATE test_support GTest::gtest_main ${ARGN})
  target_compile_options(${layer}_tests PRIVATE -O0)
  reparam_precompile(${layer}_tests gtest/gtest.h ${${layer}_headers})
  gtest_discover_tests(${layer}_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES)
endfunction()

include(GoogleTest)
add_layer_tests(core reparam_core_objects rapidcheck)
add_executable(platform_probe platform/probe.cpp)
target_link_libraries(platform_probe PRIVATE reparam_platform)
target_compile_options(platform_probe PRIVATE -O0)
if(NOT REPARAM_OCCT)
  return()
endif()
set(adapters_headers ${REPARAM_FILE_HEADERS} ${REPARAM_OCCT_HEADERS})
add_layer_tests(adapters reparam_occt_objects TKPrim TKMesh TKBO TKOffset)

# The front ends are tested from outside, as their users meet them.
file(GLOB modules RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/plugin CONFIGURE_DEPENDS plugin/test_*.py)
foreach(module IN LISTS modules)
  string(REGEX REPLACE "^test_(.*)\\.py$" "plugin.\\1" name ${module})
  add_test(NAME ${name} COMMAND ${REPARAM_PYTHON} -B -m unittest ${module} WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/plugin)
  set_tests_properties(${name} PROPERTIES TIMEOUT 1500 COST 100
                       ENVIRONMENT "REPARAM_BUILD=${PROJECT_BINARY_DIR};REPARAM_SHARED=${REPARAM_SHARED}")
  if(name MATCHES "corpus")  # OCCT's checks of all the public models take some twenty minutes of one core.
    set_tests_properties(${name} PROPERTIES TIMEOUT 3600)
  endif()
endforeach()

add_executable(draw_host plugin/draw_host.cpp)
target_include_directories(draw_host SYSTEM PRIVATE ${OpenCASCADE_INCLUDE_DIR})
target_link_libraries(draw_host PRIVATE TKDraw TKernel)

add_subdirectory(bench)
add_subdirectory(fuzz)

# tests/plugin/test_package.py builds these against an installation. Here they only get their flags for the linter.
file(GLOB sources CONFIGURE_DEPENDS consumer/*.cpp ../samples/*.cpp)
add_library(consumer_objects OBJECT EXCLUDE_FROM_ALL ${sources})
target_link_libraries(consumer_objects PRIVATE reparam::occt)
