# These programs measure models with OCCT alone, so that no fault of reparam can hide itself.

# They are instruments, not under test, and a sanitizer would slow OCCT's steps past their time limits.
add_compile_options(-fno-sanitize=all)
add_link_options(-fno-sanitize=all)

add_library(checker STATIC model.cpp spline_edges.cpp)
target_include_directories(checker SYSTEM PUBLIC ${OpenCASCADE_INCLUDE_DIR})
target_link_libraries(checker PUBLIC ${REPARAM_MODELING} ${REPARAM_DOCUMENTS} ${REPARAM_TRANSLATORS})

foreach(program compare edges healer kinds spoil steps)
  add_executable(reparam_${program} ${program}.cpp)
  target_link_libraries(reparam_${program} PRIVATE checker)
endforeach()
target_link_libraries(reparam_steps PRIVATE TKFillet TKMesh TKOffset TKPrim)
find_package(Eigen3 REQUIRED)
target_link_libraries(reparam_kinds PRIVATE Eigen3::Eigen)
target_compile_options(reparam_kinds PRIVATE -O1) # Eigen's decompositions take a minute to optimize further.
