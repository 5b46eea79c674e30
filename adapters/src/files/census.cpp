#include "files/census.hpp"

#include <fmt/core.h>

#include <BRep_Tool.hxx>
#include <TDF_ChildIterator.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <XCAFDimTolObjects_DimensionObject.hxx>
#include <XCAFDimTolObjects_GeomToleranceObject.hxx>
#include <XCAFDoc_Dimension.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_GeomTolerance.hxx>
#include <algorithm>
#include <cmath>

#include "platform/occt_version.hpp"

namespace reparam::occt {
namespace {

std::size_t count_of(const TopoDS_Shape& shape, TopAbs_ShapeEnum type, TopAbs_ShapeEnum outside) {
  platform::IndexedShapes found;
  for (TopExp_Explorer all(shape, type, outside); all.More(); all.Next()) {
    if (type != TopAbs_EDGE || !BRep_Tool::Degenerated(TopoDS::Edge(all.Current()))) found.Add(all.Current());
  }
  return found.Extent();
}

std::vector<double> figures_of(const TDF_Label& label) {
  if (Handle(XCAFDoc_GeomTolerance) tolerance; label.FindAttribute(XCAFDoc_GeomTolerance::GetID(), tolerance))
    return {tolerance->GetObject()->GetValue()};
  Handle(XCAFDoc_Dimension) dimension;
  if (!label.FindAttribute(XCAFDoc_Dimension::GetID(), dimension)) return {};
  const auto values = dimension->GetObject()->GetValues();
  return values ? std::vector<double>(values->begin(), values->end()) : std::vector<double>{};
}

/// How many of the first have no equal among the second.
std::size_t unmatched(const std::vector<std::vector<double>>& some, std::vector<std::vector<double>> others) {
  const auto close = [](double a, double b) {
    return std::abs(a - b) <= 1e-9 * std::abs(a);
  };  // As files round.
  return std::ranges::count_if(some, [&](const std::vector<double>& figures) {
    const auto equal = std::ranges::find_if(
        others, [&](const auto& other) { return std::ranges::equal(figures, other, close); });
    if (equal == others.end()) return true;
    others.erase(equal);
    return false;
  });
}

}  // namespace

Census::Census(const Model& model) {
  const TopoDS_Shape shape = model.whole();
  if (shape.IsNull()) return;
  solids = count_of(shape, TopAbs_SOLID, TopAbs_SHAPE);
  faces = count_of(shape, TopAbs_FACE, TopAbs_SHAPE);
  free_edges = count_of(shape, TopAbs_EDGE, TopAbs_FACE);
  free_vertices = count_of(shape, TopAbs_VERTEX, TopAbs_EDGE);
  if (model.document.IsNull()) return;
  colours = colour_counts(model.document);
  for (TDF_ChildIterator labels(XCAFDoc_DocumentTool::DGTsLabel(model.document->Main())); labels.More();
       labels.Next()) {
    if (std::vector<double> figures = figures_of(labels.Value()); !figures.empty())
      annotations.push_back(std::move(figures));
  }
}

std::vector<std::string> Census::lost_shapes(const Census& read_back) const {
  std::vector<std::string> lost;
  for (const auto& [count, noun] : {std::pair{&Census::solids, "solids"},
                                    {&Census::faces, "faces"},
                                    {&Census::free_edges, "edges that bound no face"},
                                    {&Census::free_vertices, "points"}}) {
    if (read_back.*count < this->*count)
      lost.push_back(fmt::format("{} of the {} {}", this->*count - read_back.*count, this->*count, noun));
  }
  return lost;
}

std::vector<std::string> Census::lost_attributes(const Census& read_back, bool annotations_too) const {
  std::vector<std::string> lost;
  if (const int count = lost_colours(colours, read_back.colours); count > 0)
    lost.push_back(fmt::format("the colour or transparency of {} of the faces, edges and points", count));
  if (const std::size_t count = unmatched(annotations, read_back.annotations); annotations_too && count > 0)
    lost.push_back(fmt::format("{} of the {} dimensions and tolerances", count, annotations.size()));
  return lost;
}

bool Census::is_misstated_by(const Census& read_back) const {
  return unmatched(read_back.annotations, annotations) > 0;
}

}  // namespace reparam::occt
