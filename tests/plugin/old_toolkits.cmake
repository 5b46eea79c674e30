# The judge links the translators by their names before OCCT 7.8.
find_package(OpenCASCADE REQUIRED)
foreach(toolkit TKSTEP TKIGES TKXDESTEP TKXDEIGES)
  if(NOT TARGET ${toolkit})
    add_library(${toolkit} INTERFACE)
    target_link_libraries(${toolkit} INTERFACE TKDESTEP TKDEIGES)
  endif()
endforeach()
