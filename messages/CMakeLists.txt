# The wording of every reason, note and warning. Each library that says one gets a hidden copy.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(reparam_messages STATIC ${sources})
target_include_directories(reparam_messages PUBLIC . ${PROJECT_SOURCE_DIR}/core/include)
target_link_libraries(reparam_messages PRIVATE fmt::fmt)
reparam_define_on_windows(reparam_messages PRIVATE REPARAM_EITHER_SIDE)
target_compile_options(reparam_messages PRIVATE $<$<CONFIG:Release>:-O1>)
