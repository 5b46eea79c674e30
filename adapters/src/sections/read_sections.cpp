// The curves of a file, with each wire as one; or the sections that a table stands for.
#include <fmt/core.h>

#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Iterator.hxx>
#include <algorithm>
#include <array>

#include "files/model.hpp"
#include "files/open_file.hpp"
#include "geometry/transform.hpp"
#include "platform/files.hpp"
#include "reparam/occt/sections.hpp"
#include "sections/table_sections.hpp"
#include "sections/wires.hpp"
#include "shapes/document.hpp"
#include "text/strings.hpp"

namespace reparam::occt {
namespace {

class SectionCollector {
 public:
  SectionCollector(PartNames parts, const ReadOptions& options)
      : parts_(std::move(parts)), options_(options) {}

  /// Loose edges that stand next to each other, in one part, may be a wire that a format could not keep
  /// whole.
  void add(const TopoDS_Shape& shape) {
    if (shape.ShapeType() == TopAbs_EDGE) {
      if (!options_.join || options_.only_wires ||
          (!loose_.empty() && part_of(shape) != part_of(loose_.back())))
        chain_loose_edges();
      return loose_.push_back(TopoDS::Edge(shape));
    }
    chain_loose_edges();
    const bool whole =
        shape.ShapeType() == TopAbs_WIRE || (shape.ShapeType() == TopAbs_FACE && options_.holes);
    if (shape.ShapeType() == TopAbs_VERTEX || (whole && options_.join)) {
      return sections_.push_back(to_section(shape, next_name(shape), options_.gap));
    }
    for (TopoDS_Iterator children(shape); children.More(); children.Next()) add(children.Value());
    chain_loose_edges();
  }

  std::vector<Section> finish() {
    chain_loose_edges();
    return std::move(sections_);
  }

 private:
  [[nodiscard]] std::string part_of(const TopoDS_Shape& shape) const {
    const TopExp_Explorer edges(shape, TopAbs_EDGE);
    const auto found = parts_.find((edges.More() ? edges.Current() : shape).TShape().get());
    // OCCT's writer gives every nameless part its own name, which tells nothing.
    return found == parts_.end() || found->second.starts_with("Open CASCADE ") ? "" : found->second;
  }

  [[nodiscard]] std::string next_name(const TopoDS_Shape& shape) const {
    const std::string part = part_of(shape);
    const bool taken = !sections_.empty() && sections_.back().name.starts_with(part);
    return part.empty() ? fmt::format("curve {}", sections_.size() + 1)
           : taken      ? fmt::format("{} (curve {})", part, sections_.size() + 1)
                        : part;
  }

  void chain_loose_edges() {
    if (loose_.empty()) return;
    const bool unnamed = part_of(loose_.front()).empty();
    for (Section& section : chains_of(loose_, next_name(loose_.front()), options_.gap, true)) {
      if (unnamed) section.name = next_name(loose_.front());
      sections_.push_back(std::move(section));
    }
    loose_.clear();
  }

  PartNames parts_;
  ReadOptions options_;
  std::vector<TopoDS_Edge> loose_;
  std::vector<Section> sections_;
};

/// The translators put points before or after all curves. Each of up to two goes to the end that it is nearer
/// to.
void place_points(std::vector<Section>& sections) {
  const auto is_point = [](const Section& section) {
    return std::ranges::adjacent_find(section.curve.poles(), std::not_equal_to()) ==
           section.curve.poles().end();
  };
  std::array<std::vector<Section>, 3> parts;  // The first point, the curves, and the last point.
  std::ranges::remove_copy_if(sections, std::back_inserter(parts[1]), is_point);
  if (parts[1].size() < 2) return;
  for (const Section& section : sections) {
    const auto distance = [&](const Section& end) {
      double nearest = INFINITY;
      for (const Point& pole : end.curve.poles())
        nearest = std::min(nearest, to_pnt(pole).Distance(to_pnt(section.curve.poles().front())));
      return nearest;
    };
    if (is_point(section))
      parts[distance(parts[1].front()) <= distance(parts[1].back()) ? 0 : 2].push_back(section);
  }
  if (parts[0].size() > 1 || parts[2].size() > 1) return;
  sections.clear();
  for (const std::vector<Section>& part : parts) sections.insert(sections.end(), part.begin(), part.end());
}

std::vector<Section> curves_in(const Input& input, const ReadOptions& options) {
  std::vector<Section> sections;
  Inventory contents = input.format == Format::kBrep ? Inventory{} : std::move(open_file(input)->inventory);
  // A loft or a distance without one of the curves would be another one.
  if (!contents.broken_curves.empty()) throw Error(contents.broken_curves.front());
  if (input.format == Format::kJson) {
    for (SourceCurve& curve : contents.curves)
      sections.push_back({curve.id.name, std::move(curve.spline.value())});
  } else {
    const Model model = import_model(input, {});
    SectionCollector collector(model.document.IsNull() ? PartNames{} : provenance_of(model.document).parts,
                               options);
    collector.add(model.whole());
    sections = collector.finish();
    if (input.format != Format::kBrep && !TopExp_Explorer(model.whole(), TopAbs_FACE).More())
      place_points(sections);
  }
  if (sections.empty()) throw Error("the file holds no curves");
  return sections;
}

/// Any other file, such as an STL or a DXF, is better refused for its format than for one of its lines.
bool may_be_table(const std::filesystem::path& path) {
  constexpr std::array kExtensions = {"",     ".CSV", ".TSV", ".TXT", ".DAT",
                                      ".XYZ", ".PRN", ".TAB", ".PTS", ".ASC"};
  const bool packed = upper_case(platform::to_text(path.extension())) == ".GZ";
  return std::ranges::count(kExtensions,
                            upper_case(platform::to_text((packed ? path.stem() : path).extension()))) > 0;
}

}  // namespace

std::vector<Section> read_curves(const std::filesystem::path& path, const ReadOptions& options) {
  std::vector<Section> sections;
  about_file(path, [&] { sections = curves_in(Input(path), options); });
  return sections;
}

SectionFile read_sections(const std::filesystem::path& path, const SectionOptions& options) {
  if (!may_be_table(path)) return {read_curves(path, options.curves)};
  SectionFile file;
  about_file(path, [&] {
    Text text = read_text(path);  // Only once, as it may be a pipe.
    if (const std::optional<Format> format = format_by_content(text.content))
      file.sections = curves_in(Input(path, *format, std::move(text.content)), options.curves);
    else
      file = table_sections(text.content, path, options);
  });
  return file;
}

}  // namespace reparam::occt
