#include "commands.hpp"

#include <Bnd_Box.hxx>
#include <gp_Pnt.hxx>

#include "console.hpp"

namespace reparam::cli {

double diagonal_of(const std::vector<Section>& sections) {
  Bnd_Box box;
  for (const Section& section : sections) {
    for (const Point& pole : section.curve.poles()) box.Add(gp_Pnt(pole[0], pole[1], pole[2]));
  }
  return std::sqrt(box.SquareExtent());
}

double tolerance_of(const Arguments& arguments, const std::vector<Section>& sections) {
  return occt::tolerance_for(arguments.options.clean, diagonal_of(sections));
}

occt::CurveReport report_of(const Section& input, const Result& result) {
  return {{input.name, ""}, result.certificate, input.curve, result.curve};
}

void write(const std::filesystem::path& path, std::string_view content) {
  if (interruption() != 0) throw occt::Cancelled();
  occt::write_file(path, content);
}

}  // namespace reparam::cli
