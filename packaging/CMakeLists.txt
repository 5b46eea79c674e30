# What is generated from the sources: the man page, the completion for bash, and the reference of the public headers.
if(TARGET reparam_cli AND UNIX AND NOT CMAKE_CROSSCOMPILING)
  # It reads the program's own tables, so it is linked from the program's objects.
  find_package(CLI11 REQUIRED)
  file(GLOB sources CONFIGURE_DEPENDS shell/*.cpp)
  add_executable(reparam_shell_files ${sources})
  foreach(property INCLUDE_DIRECTORIES LINK_LIBRARIES)
    get_target_property(value reparam_cli ${property})
    set_property(TARGET reparam_shell_files PROPERTY ${property} ${value})
  endforeach()
  target_sources(reparam_shell_files PRIVATE "$<FILTER:$<TARGET_OBJECTS:reparam_cli>,EXCLUDE,/main\\.cpp\\.o$|\\.gch$>")
  target_include_directories(reparam_shell_files PRIVATE ${PROJECT_SOURCE_DIR}/plugin/cli)
  target_compile_options(reparam_shell_files PRIVATE -O0)
  add_dependencies(reparam_shell_files reparam_cli)

  set(page ${CMAKE_CURRENT_BINARY_DIR}/reparam.1)
  set(completion ${CMAKE_CURRENT_BINARY_DIR}/reparam.bash)
  set(templates ${CMAKE_CURRENT_SOURCE_DIR}/shell)
  add_custom_command(OUTPUT ${page} ${completion} VERBATIM
                     COMMAND reparam_shell_files ${templates}/reparam.1.in ${page} ${PROJECT_VERSION}
                     COMMAND reparam_shell_files ${templates}/reparam.bash.in ${completion} ${PROJECT_VERSION}
                     DEPENDS reparam_shell_files shell/reparam.1.in shell/reparam.bash.in)
  add_custom_target(shell_files ALL DEPENDS ${page} ${completion})
  install(FILES ${page} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES ${completion} DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME reparam)
endif()

add_custom_target(reference VERBATIM WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
                  COMMAND ${CMAKE_COMMAND} -E env REPARAM_VERSION=${PROJECT_VERSION} REPARAM_OUTPUT=${PROJECT_BINARY_DIR}
                          doxygen packaging/reference/Doxyfile
                  COMMENT "Writing ${PROJECT_BINARY_DIR}/reference/index.html")
