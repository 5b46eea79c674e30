// The front ends, as bits of a set, for the tables of options and of report keys.
#pragma once

#include <cstdint>

namespace reparam::option {

enum FrontEnd : std::uint8_t {
  kProgram = 1,  ///< The command line, and through it Python's functions on files and FreeCAD.
  kLibrary = 2,  ///< `set_option`, the ShapeProcess operator, C, and through it Python's functions on curves.
  kDraw = 4,
};
using FrontEnds = unsigned;
inline constexpr FrontEnds kEveryFrontEnd = kProgram | kLibrary | kDraw;

}  // namespace reparam::option
