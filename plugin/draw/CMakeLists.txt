find_path(TCL_INCLUDE_PATH tcl.h PATH_SUFFIXES tcl tcl8.6)
find_library(TCL_LIBRARY NAMES tcl tcl8.6)
if(NOT TARGET TKDraw OR NOT EXISTS ${OpenCASCADE_INCLUDE_DIR}/Draw_Interpretor.hxx OR NOT TCL_INCLUDE_PATH OR NOT TCL_LIBRARY)
  message(WARNING "The DRAW plugin is left out: it needs the development files of OCCT's DRAW and of Tcl.")
  return()
endif()

add_library(reparam_draw SHARED plugin.cpp commands.cpp tcl_text.cpp)
target_include_directories(reparam_draw SYSTEM PRIVATE ${TCL_INCLUDE_PATH})
target_link_libraries(reparam_draw PRIVATE reparam::occt reparam_common reparam_platform TKDraw TKTopTest TKDCAF
                      ${TCL_LIBRARY})
reparam_export_only_public(reparam_draw)
configure_file(ReparamPlugin ${PROJECT_BINARY_DIR}/lib/ReparamPlugin COPYONLY)
# DRAW loads it by its plain name from the folder of libraries, where Debian wants a soname.
set_target_properties(reparam_draw PROPERTIES SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
install(TARGETS reparam_draw LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR})
install(FILES ReparamPlugin DESTINATION ${CMAKE_INSTALL_DATADIR}/opencascade/resources/DrawResources)
