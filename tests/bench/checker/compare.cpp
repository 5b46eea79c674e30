// Compares a model before and after a change: topology, validity, tolerances, uneven and C0 edges, poles,
// names, colours, and how far edges and faces moved. Each figure is a row "name before after".
#include <BRepCheck_Analyzer.hxx>
#include <BRepGProp.hxx>
#include <BRepTools.hxx>
#include <BRep_Tool.hxx>
#include <GProp_GProps.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_ElementarySurface.hxx>
#include <ShapeAnalysis_Surface.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>
#include <algorithm>
#include <cmath>
#include <cstdio>

#include "model.hpp"
#include "spline_edges.hpp"

namespace checker {
namespace {

using Figures = std::vector<std::pair<const char*, double>>;

/// In the model's coordinates, so that files which place their parts differently still compare.
std::vector<SplineEdge> placed_edges(const TopoDS_Shape& shape, bool conics_too = false) {
  std::vector<SplineEdge> edges = spline_edges(shape, conics_too);
  for (SplineEdge& edge : edges) {
    edge.curve = Handle(Geom_BSplineCurve)::DownCast(edge.curve->Transformed(edge.place.Transformation()));
    edge.place = {};
  }
  return edges;
}

Figures shape_figures(const TopoDS_Shape& shape) {
  const TopTools_IndexedMapOfShape faces = sub_shapes(shape, TopAbs_FACE);
  const TopTools_IndexedMapOfShape edges = sub_shapes(shape, TopAbs_EDGE);
  int invalid = 0;
  int poles = 0;
  for (int i = 1; i <= faces.Extent(); ++i) {
    invalid += !BRepCheck_Analyzer(faces(i)).IsValid();
    TopLoc_Location place;
    if (const auto spline =
            Handle(Geom_BSplineSurface)::DownCast(BRep_Tool::Surface(TopoDS::Face(faces(i)), place)))
      poles += spline->NbUPoles() * spline->NbVPoles();
  }
  int not_same_parameter = 0;
  double tolerance = 0;
  for (int i = 1; i <= edges.Extent(); ++i) {
    tolerance = std::max(tolerance, BRep_Tool::Tolerance(TopoDS::Edge(edges(i))));
    not_same_parameter += !BRep_Tool::SameParameter(TopoDS::Edge(edges(i)));
  }
  constexpr double kAreaError = 1e-7;  // Relative. A change within the tolerance still shows.
  GProp_GProps area;
  BRepGProp::SurfaceProperties(shape, area, kAreaError);
  return {{"solids", sub_shapes(shape, TopAbs_SOLID).Extent()},
          {"faces", faces.Extent()},
          {"edges", edges.Extent()},
          {"vertices", sub_shapes(shape, TopAbs_VERTEX).Extent()},
          {"invalid_faces", invalid},
          {"not_same_parameter", not_same_parameter},
          {"max_edge_tolerance", tolerance},
          {"surface_poles", poles},
          {"area", area.Mass()}};
}

Figures figures_of(const Model& model, const std::vector<SplineEdge>& edges, double speed_tolerance) {
  int uneven = 0;
  int c0 = 0;
  int poles = 0;
  for (const SplineEdge& edge : edges) {
    uneven += sampled_speed(edge).deviation > speed_tolerance;
    c0 += has_c0_knot(edge);
    const Handle(Geom_BSplineCurve) segment = segment_of(edge);
    poles += (segment ? segment : edge.curve)->NbPoles();
  }
  Figures figures = shape_figures(model.shape);
  figures.insert(figures.end(), {{"spline_edges", edges.size()},
                                 {"uneven_edges", uneven},
                                 {"c0_edges", c0},
                                 {"poles", poles},
                                 {"coloured_shapes", model.coloured_shapes}});
  return figures;
}

struct EdgeDeviation {
  double largest = 0;
  int unpaired = 0;
};

/// Pairs each edge with the closest of those that have the same ends.
EdgeDeviation edge_deviation(const std::vector<SplineEdge>& before, const std::vector<SplineEdge>& after) {
  // How far the ends of a pair may be apart, and its curves: these shares of the length, plus kSlack. That is
  // far more than a refit moves an edge, and less than the two halves of a circle are apart.
  constexpr double kEndShare = 1e-3;
  constexpr double kCurveShare = 0.05;
  constexpr double kSlack = 1e-3;
  std::vector<std::pair<gp_Pnt, gp_Pnt>> ends;
  ends.reserve(after.size());
  for (const SplineEdge& edge : after)
    ends.emplace_back(edge.curve->Value(edge.first), edge.curve->Value(edge.last));
  EdgeDeviation found;
  for (const SplineEdge& edge : before) {
    const gp_Pnt start = edge.curve->Value(edge.first);
    const gp_Pnt end = edge.curve->Value(edge.last);
    const double length = sampled_speed(edge).length;
    double best = INFINITY;
    for (std::size_t i = 0; i < after.size(); ++i) {
      const auto& [a, b] = ends[i];
      const double apart = std::min(std::max(a.Distance(start), b.Distance(end)),
                                    std::max(a.Distance(end), b.Distance(start)));
      if (apart < kEndShare * length + kSlack) best = std::min(best, sampled_distance(edge, after[i]));
    }
    if (best < kCurveShare * length + kSlack) {
      found.largest = std::max(found.largest, best);
    } else {
      ++found.unpaired;
    }
  }
  return found;
}

/// The largest distance to a surface from a grid on a free-form face. The grid covers the face's box in (u,
/// v).
double face_distance(const TopoDS_Face& face, const Handle(Geom_Surface) & other) {
  constexpr int kSteps = 12;  // Each way. A point may cost a projection.
  // Where in its cell a point lies: off the round parameters, at which surfaces have knots and agree best.
  constexpr double kShiftU = 0.37;
  constexpr double kShiftV = 0.41;
  constexpr double kPrecision = 1e-9;  // In mm, a hundredth of OCCT's least tolerance.
  const Handle(Geom_Surface) own = BRep_Tool::Surface(face);
  if (!own || !other || Handle(Geom_ElementarySurface)::DownCast(own)) return 0;
  double u0 = 0, u1 = 0, v0 = 0, v1 = 0;
  BRepTools::UVBounds(face, u0, u1, v0, v1);
  double low_u = 0, high_u = 0, low_v = 0, high_v = 0;
  own->Bounds(low_u, high_u, low_v, high_v);
  if (!own->IsUPeriodic()) u0 = std::max(u0, low_u), u1 = std::min(u1, high_u);
  if (!own->IsVPeriodic()) v0 = std::max(v0, low_v), v1 = std::min(v1, high_v);
  ShapeAnalysis_Surface projector(other);
  double worst = 0;
  for (int i = 0; i < kSteps; ++i) {
    for (int j = 0; j < kSteps; ++j) {
      const double u = std::lerp(u0, u1, (i + kShiftU) / kSteps);
      const double v = std::lerp(v0, v1, (j + kShiftV) / kSteps);
      const gp_Pnt point = own->Value(u, v);
      double distance = point.Distance(other->Value(u, v));
      if (distance > kPrecision)
        distance =
            std::min(distance, point.Distance(projector.Value(projector.ValueOfUV(point, kPrecision))));
      worst = std::max(worst, distance);
    }
  }
  return worst;
}

/// Faces pair by their order. Infinite if their numbers differ.
double face_deviation(const TopoDS_Shape& before, const TopoDS_Shape& after) {
  const TopTools_IndexedMapOfShape from = sub_shapes(before, TopAbs_FACE);
  const TopTools_IndexedMapOfShape to = sub_shapes(after, TopAbs_FACE);
  if (from.Extent() != to.Extent()) return INFINITY;
  double worst = 0;
  for (int i = 1; i <= from.Extent(); ++i)
    worst = std::max(worst, face_distance(TopoDS::Face(from(i)), BRep_Tool::Surface(TopoDS::Face(to(i)))));
  return worst;
}

int compare(const Arguments& words) {
  if (words.size() != 2 && words.size() != 3) return usage("reparam_compare BEFORE AFTER [SPEED_TOLERANCE]");
  const double speed_tolerance = words.size() == 3 ? std::stod(words[2]) : kSpeedTolerance;
  const Model before = load(words[0]);
  const Model after = load(words[1]);
  const std::vector<SplineEdge> old_edges = placed_edges(before.shape);
  const std::vector<SplineEdge> new_edges = placed_edges(after.shape);
  const Figures was = figures_of(before, old_edges, speed_tolerance);
  const Figures is = figures_of(after, new_edges, speed_tolerance);
  for (std::size_t i = 0; i < was.size(); ++i)
    std::printf("%-20s %-16.10g %.10g\n", was[i].first, was[i].second, is[i].second);

  const auto is_lost = [&](const std::string& name) { return !after.names.contains(name); };
  const EdgeDeviation edges = edge_deviation(old_edges, placed_edges(after.shape, true));
  const Figures changes = {{"names_lost", std::ranges::count_if(before.names, is_lost)},
                           {"unpaired_edges", edges.unpaired},
                           {"max_deviation", edges.largest},
                           {"face_deviation", face_deviation(before.shape, after.shape)}};
  for (const auto& [name, value] : changes) std::printf("%-20s %-16d %.6g\n", name, 0, value);
  return 0;
}

}  // namespace
}  // namespace checker

int main(int count, char** words) { return checker::run(checker::compare, count, words); }
