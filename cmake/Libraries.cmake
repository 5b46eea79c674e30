# How the shared libraries are built and installed.
include(GNUInstallDirs)
file(RELATIVE_PATH lib_from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set(CMAKE_INSTALL_RPATH "$ORIGIN;$ORIGIN/${lib_from_bin}")

# Only Windows tells the code that exports a name from the code that imports it: see reparam/api.hpp.
function(reparam_define_on_windows target scope name)
  if(WIN32)
    target_compile_definitions(${target} ${scope} ${name})
  endif()
endfunction()

# Hidden visibility leaves the templates of other libraries exported, so an ELF linker gets a list too.
function(reparam_export_only_public target)
  if(WIN32 OR APPLE)
    return()
  endif()
  set(list ${PROJECT_SOURCE_DIR}/cmake/exports.map)
  target_link_options(${target} PRIVATE LINKER:--version-script=${list})
  set_property(TARGET ${target} APPEND PROPERTY LINK_DEPENDS ${list})
endfunction()

# The library reparam::<name>, with the public headers in ./include.
function(reparam_add_library name)
  add_library(reparam_${name} SHARED ${ARGN})
  add_library(reparam::${name} ALIAS reparam_${name})
  set_target_properties(reparam_${name} PROPERTIES
    EXPORT_NAME ${name} VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
  target_include_directories(reparam_${name} PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
  reparam_export_only_public(reparam_${name})
  if(WIN32)
    set_target_properties(reparam_${name} PROPERTIES PREFIX "")  # One name for the DLL, whatever the compiler.
  endif()
  install(TARGETS reparam_${name} EXPORT reparam-${name} INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  install(EXPORT reparam-${name} NAMESPACE reparam:: DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/reparam)
  install(DIRECTORY include/ TYPE INCLUDE)
endfunction()
