# The sample programs, as a project of their own that uses an installed reparam:
#   cmake -S samples -B build-samples -DCMAKE_PREFIX_PATH=PREFIX && cmake --build build-samples
cmake_minimum_required(VERSION 3.22)
project(reparam_samples C CXX)
find_package(reparam 0.3 REQUIRED COMPONENTS core occt)

add_executable(even_speed even_speed.cpp)
target_link_libraries(even_speed PRIVATE reparam::core)

add_executable(heal_model heal_model.cpp)
target_link_libraries(heal_model PRIVATE reparam::occt)

add_executable(loft_wing loft_wing.cpp)
target_link_libraries(loft_wing PRIVATE reparam::occt)
