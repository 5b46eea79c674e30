# A project that uses reparam: from the git URL in REPARAM_URL, or else as installed.
cmake_minimum_required(VERSION 3.22)
project(consumer C CXX)

if(REPARAM_URL)
  include(FetchContent)
  FetchContent_Declare(reparam GIT_REPOSITORY ${REPARAM_URL} GIT_TAG ${REPARAM_TAG})
  FetchContent_MakeAvailable(reparam)
else()
  find_package(reparam 0.1 REQUIRED COMPONENTS core occt)
endif()

add_executable(clean_model clean_model.cpp)
target_link_libraries(clean_model PRIVATE reparam::occt)

# The tests put the manual's examples here.
file(GLOB examples example_*)
foreach(example IN LISTS examples)
  cmake_path(GET example STEM name)
  add_executable(${name} ${example})
  if(name MATCHES "^example_(core|c|occt)_")
    target_link_libraries(${name} PRIVATE reparam::${CMAKE_MATCH_1})
  endif()
endforeach()
