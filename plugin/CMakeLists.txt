# The arithmetic is in the core. Here, less optimization only saves build time.
add_compile_options($<$<CONFIG:Release>:-O1>)
add_compile_definitions(REPARAM_VERSION="${PROJECT_VERSION}")

file(GLOB sources CONFIGURE_DEPENDS common/*.cpp)
add_library(reparam_common STATIC ${sources})
target_include_directories(reparam_common PUBLIC common)
target_link_libraries(reparam_common PUBLIC reparam::core reparam_options)
if(REPARAM_OCCT)
  # The table of report keys reads the adapters' plain structs. It calls nothing there, so C still needs no OCCT.
  target_compile_definitions(reparam_common PRIVATE REPARAM_WITH_OCCT)
  target_include_directories(reparam_common PRIVATE ${PROJECT_SOURCE_DIR}/adapters/include)
  target_include_directories(reparam_common SYSTEM PRIVATE ${OpenCASCADE_INCLUDE_DIR})
endif()

# Copies the files of a folder that match some patterns into the build tree, and installs them.
function(reparam_add_files from built installed)
  list(TRANSFORM ARGN PREPEND ${from}/)
  file(GLOB_RECURSE files RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/${from} CONFIGURE_DEPENDS ${ARGN})
  foreach(file IN LISTS files)
    configure_file(${from}/${file} ${PROJECT_BINARY_DIR}/${built}/${file} COPYONLY)
    cmake_path(GET file PARENT_PATH folder)
    install(FILES ${from}/${file} DESTINATION ${installed}/${folder})
  endforeach()
endfunction()

# Tells Python code where something else lies, relative to itself, in the build tree and when installed.
function(reparam_add_pointer name built built_target installed installed_target)
  file(RELATIVE_PATH relative /${built} /${built_target})
  file(GENERATE OUTPUT ${PROJECT_BINARY_DIR}/${built}/${name} CONTENT "${relative}\n")
  cmake_path(ABSOLUTE_PATH installed BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX} OUTPUT_VARIABLE from)
  cmake_path(ABSOLUTE_PATH installed_target BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX})
  file(RELATIVE_PATH relative ${from} ${installed_target})
  file(GENERATE OUTPUT ${CMAKE_CURRENT_BINARY_DIR}/${name} CONTENT "${relative}\n")
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/${name} DESTINATION ${installed})
endfunction()

add_subdirectory(c)

set(REPARAM_PYTHON_DIR lib/python3/dist-packages CACHE STRING "Where the Python package is installed")
set(package ${REPARAM_PYTHON_DIR}/reparam)
set(library $<TARGET_FILE_NAME:reparam_c>)
set(program reparam${CMAKE_EXECUTABLE_SUFFIX})
reparam_add_files(python/reparam python/reparam ${package} *.py py.typed)
if(WIN32) # A DLL lies with the programs.
  reparam_add_pointer(library.path python/reparam bin/${library} ${package} ${CMAKE_INSTALL_BINDIR}/${library})
else()
  reparam_add_pointer(library.path python/reparam lib/${library} ${package} ${CMAKE_INSTALL_LIBDIR}/${library})
endif()
if(UNIX AND NOT CMAKE_CROSSCOMPILING AND REPARAM_PYTHON_DIR STREQUAL "lib/python3/dist-packages")
  install(SCRIPT ${PROJECT_SOURCE_DIR}/cmake/LinkPython.cmake)
endif()
if(NOT REPARAM_OCCT)
  return()
endif()

add_subdirectory(cli)
add_subdirectory(draw)
reparam_add_pointer(program.path python/reparam bin/${program} ${package} ${CMAKE_INSTALL_BINDIR}/${program})

set(REPARAM_FREECAD_DIR ${CMAKE_INSTALL_DATADIR}/freecad/Mod CACHE STRING "Where the FreeCAD workbench is installed")
set(workbench ${REPARAM_FREECAD_DIR}/Reparam)
reparam_add_files(freecad Mod/Reparam ${workbench} *.py *.svg *.xml)
reparam_add_pointer(python.path Mod/Reparam/freecad/reparam python ${workbench}/freecad/reparam ${REPARAM_PYTHON_DIR})
