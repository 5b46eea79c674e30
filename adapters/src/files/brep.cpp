#include "files/brep.hpp"

#include <fmt/core.h>

#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <BinTools.hxx>
#include <BinTools_ShapeSet.hxx>
#include <algorithm>
#include <array>
#include <sstream>

#include "reparam/occt/report.hpp"
#include "text/strings.hpp"

namespace reparam::occt {

namespace {

/// OCCT wants its header line without blanks around it, and finds a face's triangulation by counting lines.
std::string as_occt_writes_it(std::string_view content) {
  std::string text;
  text.reserve(content.size() + 2);
  const bool has_line_feeds = content.find('\n') != std::string_view::npos;
  for (const char c : content) {
    if (c != '\r' || !has_line_feeds) text += c == '\r' ? '\n' : c;
  }
  const std::size_t header = text.find("CASCADE Topology V");
  const std::size_t end = std::min(text.find('\n', header), text.size());
  if (header < text.size())
    text.replace(0, end, std::string(trimmed(std::string_view(text).substr(header, end - header))));
  return text + "\n\n";
}

/// After the tables, OCCT names the top shape in nine bytes. FreeCAD names it in three integers: its number
/// from the start of the table, its location's number and its orientation.
TopoDS_Shape read_binary(std::istream& stream, std::streamoff size, const Message_ProgressRange& progress) {
  BinTools_ShapeSet tables;
  tables.SetWithTriangles(true);
  tables.Read(stream, progress);
  TopoDS_Shape shape;
  if (progress.UserBreak()) return shape;
  std::array<int, 3> top{};
  if (size - stream.tellg() != sizeof(top)) {
    tables.ReadSubs(shape, stream, tables.NbShapes());
    return shape;
  }
  for (int& number : top) BinTools::GetInteger(stream, number);
  const auto [number, location, orientation] = top;
  if (number < 1 || number > tables.NbShapes() || location < 0 ||
      location > tables.Locations().NbLocations() || orientation < TopAbs_FORWARD ||
      orientation > TopAbs_EXTERNAL)
    return shape;
  shape = tables.Shape(number).Oriented(static_cast<TopAbs_Orientation>(orientation));
  shape.Location(tables.Locations().Location(location), false);
  return shape;
}

}  // namespace

TopoDS_Shape read_brep(const std::string& content, const Message_ProgressRange& progress) {
  const bool binary = content.find("Open CASCADE Topology V") < 64;
  if (!binary) check_brep_text(content);
  std::istringstream stream(binary ? content : as_occt_writes_it(content));
  stream.exceptions(std::ios::failbit);
  TopoDS_Shape shape;
  try {
    if (binary) {
      shape = read_binary(stream, std::ssize(content), progress);
    } else {
      BRepTools::Read(shape, stream, BRep_Builder(), progress);
    }
  } catch (const std::ios::failure&) {
    throw Error(stream.eof() ? "the file is truncated"
                             : "the file is damaged: OCCT meets text where it needs a number");
  }
  if (progress.UserBreak()) throw Cancelled();
  if (shape.IsNull()) throw Error("the file holds no shape that OCCT can read");
  return shape;
}

std::string brep_text(const TopoDS_Shape& shape) {
  std::ostringstream stream;
  stream << "DBRep_DrawableShape\n";
  BRepTools::Write(shape, stream, true, false, TopTools_FormatVersion_VERSION_1);
  stream << '\n';
  return std::move(stream).str();
}

}  // namespace reparam::occt
