reparam_add_library(c reparam.cpp operations.cpp)
target_link_libraries(reparam_c PRIVATE reparam_common)
