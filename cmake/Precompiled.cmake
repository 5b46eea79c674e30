# Precompiled headers, with GCC. They hold only other projects' headers, so no edit here makes them stale.
# CMAKE_DISABLE_PRECOMPILE_HEADERS=ON turns them off. Every file must still include what it uses: Clang, and so
# clang-tidy, never sees them.
set(REPARAM_STANDARD_HEADERS algorithm array cmath functional limits memory numbers numeric optional span stdexcept
    string string_view utility vector fmt/core.h)
set(REPARAM_FILE_HEADERS charconv filesystem map set unordered_map)
set(REPARAM_OCCT_HEADERS BRep_Builder.hxx BRep_Tool.hxx BRepTools_History.hxx Bnd_Box.hxx Geom2d_BSplineCurve.hxx
    Geom_BSplineCurve.hxx Geom_BSplineSurface.hxx Message_ProgressScope.hxx TopExp.hxx TopExp_Explorer.hxx TopoDS.hxx
    TopoDS_Edge.hxx TopoDS_Face.hxx gp_GTrsf.hxx)

get_property(multi_config GLOBAL PROPERTY GENERATOR_IS_MULTI_CONFIG)
if(NOT CMAKE_CXX_COMPILER_ID STREQUAL "GNU" OR multi_config)
  set(CMAKE_DISABLE_PRECOMPILE_HEADERS ON)
endif()

if(NOT CMAKE_DISABLE_PRECOMPILE_HEADERS)
  # Given the header's full path, clang-tidy would find GCC's binary form beside it and fail to read that. So the header
  # is found through the include path, and is empty for Clang.
  set(CMAKE_CXX_COMPILE_OPTIONS_USE_PCH -Winvalid-pch -fpch-preprocess -include cmake_pch.hxx)
  set(CMAKE_PCH_PROLOGUE "#ifndef __clang__\n#pragma GCC system_header")
  set(CMAKE_PCH_EPILOGUE "#endif")
  # ccache leaves precompiled headers alone unless it is told that no macro, such as __TIME__, makes them differ.
  if(CMAKE_CXX_COMPILER_LAUNCHER MATCHES "(^|/)ccache$")
    list(PREPEND CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_SLOPPINESS=pch_defines,time_macros)
  endif()
endif()

# Precompiles the standard headers, and these besides. It costs about as much as two files, and saves a second on each.
function(reparam_precompile target)
  if(CMAKE_DISABLE_PRECOMPILE_HEADERS)
    return()
  endif()
  set(headers ${REPARAM_STANDARD_HEADERS} ${ARGN})
  list(TRANSFORM headers REPLACE "^(.+)$" "<\\1>")
  target_precompile_headers(${target} PRIVATE ${headers})
  target_include_directories(${target} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/${target}.dir)
endfunction()
