# Finds OCCT, and names the toolkits that differ between its versions.
find_package(OpenCASCADE REQUIRED)
if(OpenCASCADE_VERSION VERSION_LESS 7.6)
  message(FATAL_ERROR "reparam needs OCCT 7.6 or later, but found ${OpenCASCADE_VERSION}")
elseif(OpenCASCADE_VERSION VERSION_LESS 7.8)
  set(REPARAM_TRANSLATORS TKXDESTEP TKSTEP TKSTEPBase TKXDEIGES TKIGES)
else()
  set(REPARAM_TRANSLATORS TKDESTEP TKDEIGES)
endif()
if(WIN32)
  add_compile_definitions(_USE_MATH_DEFINES) # OCCT's headers use M_PI.
endif()
set(REPARAM_MODELING TKernel TKMath TKG2d TKG3d TKGeomBase TKBRep TKGeomAlgo TKTopAlgo TKShHealing TKBO)
set(REPARAM_DOCUMENTS TKCDF TKLCAF TKCAF TKXCAF TKXSBase)
