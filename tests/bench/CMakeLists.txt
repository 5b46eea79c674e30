find_package(benchmark REQUIRED)
add_compile_options(-O1)
add_subdirectory(checker)

add_executable(reparam_bench main.cpp models.cpp curves_bench.cpp files_bench.cpp)
target_link_libraries(reparam_bench PRIVATE reparam_occt_objects test_support benchmark::benchmark)

add_executable(reparam_surface_knots surface_knots.cpp models.cpp)
target_link_libraries(reparam_surface_knots PRIVATE reparam_occt_objects)

add_executable(reparam_heal_bench heal_bench.cpp models.cpp)
target_link_libraries(reparam_heal_bench PRIVATE reparam_occt_objects)

add_executable(reparam_soak soak.cpp)
target_link_libraries(reparam_soak PRIVATE test_support reparam::core)

add_executable(reparam_lofts lofts.cpp ../adapters/solids.cpp)
target_include_directories(reparam_lofts PRIVATE ..)
target_link_libraries(reparam_lofts PRIVATE reparam::occt fmt::fmt TKBO TKOffset)
