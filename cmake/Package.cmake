# The files for find_package, the documentation and the Debian package.
include(CMakePackageConfigHelpers)
write_basic_package_version_file(reparam-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/reparam-config.cmake ${PROJECT_BINARY_DIR}/reparam-config-version.cmake
        DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/reparam)
if(NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()

install(FILES README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)
# The quick start needs the checkout.
install(DIRECTORY samples TYPE DOC PATTERN quickstart.sh EXCLUDE PATTERN build* EXCLUDE)
add_subdirectory(packaging)

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The reparam project" CACHE STRING "The maintainer that the package names")
set(CPACK_PACKAGE_DESCRIPTION
    "It heals STEP, IGES and BREP models, evens out their curves, and lofts
sections into checked solids.

This package has the reparam program, C++ and C libraries, a Python package,
a plugin for OCCT's DRAW and a FreeCAD workbench.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "python3 (>= 3.11), python3-numpy")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "freecad, occt-draw, python3-scipy, libocct-data-exchange-dev")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA postinst postrm prerm triggers)
list(TRANSFORM CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA PREPEND ${PROJECT_SOURCE_DIR}/cmake/debian/)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
set(CPACK_PRE_BUILD_SCRIPTS ${PROJECT_SOURCE_DIR}/cmake/debian/Policy.cmake)
include(CPack)
