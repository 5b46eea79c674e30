# The table of options and its one parser. Each library that reads options gets a hidden copy, so that none of this is
# public.
add_library(reparam_options STATIC option.cpp option_text.cpp units.cpp)
target_include_directories(reparam_options PUBLIC . ${PROJECT_SOURCE_DIR}/core/include)
target_link_libraries(reparam_options PUBLIC fmt::fmt reparam_messages)
reparam_define_on_windows(reparam_options PRIVATE REPARAM_EITHER_SIDE)
target_compile_options(reparam_options PRIVATE $<$<CONFIG:Release>:-O1>)
