#include "files/census.hpp"

#include <fmt/core.h>

#include <BRepAdaptor_Curve.hxx>
#include <BRep_Tool.hxx>
#include <TDF_ChildIterator.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <XCAFDimTolObjects_DimensionObject.hxx>
#include <XCAFDimTolObjects_GeomToleranceObject.hxx>
#include <XCAFDoc.hxx>
#include <XCAFDoc_Dimension.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_GeomTolerance.hxx>
#include <XCAFDoc_GraphNode.hxx>
#include <algorithm>
#include <cmath>
#include <numeric>

#include "platform/occt_version.hpp"
#include "shapes/edges.hpp"
#include "shapes/topology.hpp"

namespace reparam::occt {
namespace {

std::size_t count_of(const TopoDS_Shape& shape, TopAbs_ShapeEnum type, TopAbs_ShapeEnum outside) {
  platform::IndexedShapes found;
  for (TopExp_Explorer all(shape, type, outside); all.More(); all.Next()) {
    if (type != TopAbs_EDGE || !BRep_Tool::Degenerated(TopoDS::Edge(all.Current()))) found.Add(all.Current());
  }
  return found.Extent();
}

double x_of(const Census::EdgeMiddle& middle) { return middle.point.X(); }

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
  for (const TopoDS_Shape& edge : all_of(shape, TopAbs_EDGE)) {
    if (!has_curve(TopoDS::Edge(edge))) continue;
    const BRepAdaptor_Curve curve(TopoDS::Edge(edge));
    const double t = std::midpoint(curve.FirstParameter(), curve.LastParameter());
    middles.push_back({curve.Value(t), BRep_Tool::MaxTolerance(edge, TopAbs_VERTEX),
                       std::abs(scale_of(edge.Location()) - 1) > TopLoc_Location::ScalePrec()});
  }
  std::ranges::sort(middles, {}, x_of);
  if (model.document.IsNull()) return;
  for (TDF_ChildIterator labels(XCAFDoc_DocumentTool::LayersLabel(model.document->Main())); labels.More();
       labels.Next()) {
    Handle(XCAFDoc_GraphNode) node;
    layers += labels.Value().FindAttribute(XCAFDoc::LayerRefGUID(), node) && node->NbChildren() > 0 ? 1 : 0;
  }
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
  if (read_back.layers < layers)
    lost.push_back(fmt::format("{} of the {} layers", layers - read_back.layers, layers));
  if (const std::size_t count = unmatched(annotations, read_back.annotations); annotations_too && count > 0)
    lost.push_back(fmt::format("{} of the {} dimensions and tolerances", count, annotations.size()));
  return lost;
}

bool Census::is_rescaled_by(const Census& read_back) const {
  constexpr double kReach = 10;  // Times the tolerance of its vertices, by which an importer trims an edge.
  constexpr int kStrays = 4;     // An importer also drops and cuts some, but not as many as one in four.
  const auto is_lost = [&](const EdgeMiddle& middle) {
    if (!middle.scaled) return false;
    const double reach = kReach * middle.tolerance;
    return std::none_of(std::ranges::lower_bound(read_back.middles, x_of(middle) - reach, {}, x_of),
                        std::ranges::upper_bound(read_back.middles, x_of(middle) + reach, {}, x_of),
                        [&](const EdgeMiddle& other) { return other.point.Distance(middle.point) <= reach; });
  };
  return kStrays * std::ranges::count_if(middles, is_lost) >
         std::ranges::count(middles, true, &EdgeMiddle::scaled);
}

bool Census::is_misstated_by(const Census& read_back) const {
  return unmatched(read_back.annotations, annotations) > 0;
}

}  // namespace reparam::occt
