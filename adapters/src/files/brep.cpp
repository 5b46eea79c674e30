#include "files/brep.hpp"

#include <fmt/core.h>

#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <BinTools.hxx>
#include <algorithm>
#include <sstream>

#include "files/text.hpp"
#include "reparam/occt/report.hpp"

namespace reparam::occt {

TopoDS_Shape read_brep(const std::string& content, const Message_ProgressRange& progress) {
  const bool binary = content.find("Open CASCADE Topology V") < 64;
  std::string text = content;
  if (!binary) {
    check_brep_text(content);
    // OCCT wants its header line without blanks around it.
    std::ranges::replace(text, '\r', '\n');
    const std::size_t header = text.find("CASCADE Topology V");
    const std::size_t end = std::min(text.find('\n', header), text.size());
    if (header < text.size())
      text.replace(0, end, std::string(trimmed(std::string_view(text).substr(header, end - header))));
    text += "\n\n";
  }
  std::istringstream stream(text);
  stream.exceptions(std::ios::failbit);
  TopoDS_Shape shape;
  try {
    if (binary) {
      BinTools::Read(shape, stream, progress);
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
