// Loads a STEP, IGES or BREP model with OCCT alone.
#pragma once

#include <TopTools_IndexedMapOfShape.hxx>
#include <TopoDS_Shape.hxx>
#include <set>
#include <string>
#include <vector>

namespace checker {

struct Model {
  TopoDS_Shape shape = {};
  std::set<std::string> names = {};  ///< Of parts and assemblies. A BREP has none.
  int coloured_shapes = 0;
};

/// The C0 curves of IGES stay whole, as the file has them. It silences OCCT.
Model load(const std::string& path);

TopTools_IndexedMapOfShape sub_shapes(const TopoDS_Shape& shape, TopAbs_ShapeEnum type);

/// The last part of a path.
std::string file_name(const std::string& path);

using Arguments = std::vector<std::string>;

/// Prints it, and returns the exit code for wrong arguments.
int usage(const char* text);

/// The exit code of a program: its own, or 1 after a message if it throws.
int run(int (*program)(const Arguments&), int count, char** words);

}  // namespace checker
