#include "sewing/stitches.hpp"

#include <BRepAdaptor_Curve.hxx>
#include <BRepBuilderAPI_Copy.hxx>
#include <BRepBuilderAPI_Sewing.hxx>
#include <BRepTools_ReShape.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <GCPnts_AbscissaPoint.hxx>
#include <Message_ProgressScope.hxx>
#include <Precision.hxx>
#include <ShapeAnalysis_Curve.hxx>
#include <TopExp.hxx>
#include <TopoDS.hxx>
#include <algorithm>
#include <cmath>
#include <utility>

#include "batch/naming.hpp"
#include "batch/parallel.hpp"
#include "geometry/exact_curve.hpp"
#include "geometry/transform.hpp"
#include "reparam/distance.hpp"
#include "reparam/occt/curves.hpp"
#include "sewing/free_edges.hpp"
#include "shapes/edges.hpp"
#include "shapes/topology.hpp"

namespace reparam::occt {
namespace {

/// The tolerances 1e-6, 3e-6, 1e-5 and so on, up to one that is the last. Each costs a pass of OCCT's sewing.
std::vector<double> tolerances_up_to(double last) {
  std::vector<double> all;
  for (int k = -12;; ++k) {
    const double next = (k % 2 == 0 ? 1 : 3) * std::pow(10, std::floor(k / 2.0));
    all.push_back(std::min(next, last));
    if (next >= last) return all;
  }
}

/// Half the width of the smallest hole or loose face. A slit or a sliver is far longer than it is wide.
double before_collapse(const std::vector<TopoDS_Edge>& free) {
  constexpr double kSlit = 20;  // The length of its rim, over its width.
  double least = INFINITY;
  for (const Opening& own : openings_of(free, std::vector<double>(free.size(), INFINITY))) {
    if (own.length < kSlit * own.width) least = std::min(least, own.width / 2);
  }
  return least;
}

/// Whether an edge lies within the tolerances of its two vertices, so that OCCT cannot tell it from a point.
bool is_sliver(const TopoDS_Edge& edge, double longest) {
  const TopoDS_Vertex first = TopExp::FirstVertex(edge);
  const TopoDS_Vertex last = TopExp::LastVertex(edge);
  if (first.IsNull() || last.IsNull() || first.IsSame(last) || !has_curve(edge)) return false;
  const double reach = std::min(longest, BRep_Tool::Tolerance(first) + BRep_Tool::Tolerance(last));
  return BRep_Tool::Pnt(first).Distance(BRep_Tool::Pnt(last)) <= reach &&
         GCPnts_AbscissaPoint::Length(BRepAdaptor_Curve(edge)) <= reach;
}

/// Importers bridge tiny gaps with slivers, and the sewing cuts one off an edge that is longer than its mate.
/// Each gives way to one vertex, if the faces around it stay valid.
void drop_slivers(Lineage& lineage, double longest) {
  const EdgeUses all(lineage.faces);
  BRepTools_ReShape changes;
  platform::IndexedShapes taken;
  for (int i = 1; i <= all.edges.Extent(); ++i) {
    const TopoDS_Edge& edge = TopoDS::Edge(all.edges(i));
    if (!is_sliver(edge, longest)) continue;
    TopoDS_Vertex kept = TopExp::FirstVertex(edge);
    TopoDS_Vertex gone = TopExp::LastVertex(edge);
    if (taken.Contains(kept) || taken.Contains(gone)) continue;
    if (BRep_Tool::Tolerance(gone) > BRep_Tool::Tolerance(kept)) std::swap(kept, gone);
    BRep_Builder().UpdateVertex(
        kept, BRep_Tool::Pnt(kept).Distance(BRep_Tool::Pnt(gone)) + BRep_Tool::Tolerance(gone));
    const auto drop = [&](BRepTools_ReShape& own) {
      own.Remove(edge);
      own.Replace(gone.Oriented(TopAbs_FORWARD), kept.Oriented(TopAbs_FORWARD));
    };
    BRepTools_ReShape trial;
    drop(trial);
    const auto stays_valid = [&](const EdgeUses::Use& use) {
      return is_valid(trial.Apply(lineage.faces[use.face]));
    };
    if (!std::ranges::all_of(all.uses[i - 1], stays_valid)) continue;
    taken.Add(kept);
    taken.Add(gone);
    drop(changes);
  }
  if (!taken.IsEmpty()) lineage.advance([&](const TopoDS_Shape& old) { return changes.Apply(old); });
}

bool is_whole(const Lineage& lineage) { return std::ranges::none_of(lineage.faces, &TopoDS_Shape::IsNull); }

/// Nothing if a face is lost.
std::optional<Lineage> sewn(Lineage lineage, double tolerance, double widest,
                            const Message_ProgressRange& progress) {
  const Diagnostic failure = failure_of([&] {
    lineage.copy();
    BRepBuilderAPI_Sewing sewing(tolerance);
    for (const TopoDS_Shape& face : lineage.faces) sewing.Add(face);
    sewing.Perform(progress);
    lineage.advance([&](const TopoDS_Shape& old) {
      return old.ShapeType() == TopAbs_FACE ? sewing.Modified(old) : sewing.ModifiedSubShape(old);
    });
    if (is_whole(lineage)) drop_slivers(lineage, widest);
  });
  if (progress.UserBreak()) throw Cancelled();
  return failure.empty() && is_whole(lineage) ? std::optional(std::move(lineage)) : std::nullopt;
}

/// A joined edge, and the part of an old one that it stands for.
std::array<Curve, 2> side_by_side(const TopoDS_Shape& joined, const TopoDS_Shape& old) {
  const Curve fresh = oriented_curve(TopoDS::Edge(joined)).value().curve;
  const Curve whole = oriented_curve(TopoDS::Edge(old)).value().curve;
  const Handle(Geom_Curve) curve = to_occt(whole);
  const auto foot = [&](double share) {
    gp_Pnt point;
    double t = 0;
    const Point own = fresh.point(std::lerp(fresh.domain().lower, fresh.domain().upper, share));
    ShapeAnalysis_Curve().Project(curve, to_pnt(own), Precision::Confusion(), point, t, false);
    return std::clamp(t, whole.domain().lower, whole.domain().upper);
  };
  const auto [lower, upper] = std::minmax({foot(0), foot(1)});
  // On a closed curve, the foot of an end may be at either end of the domain.
  const double middle = foot(0.5);
  const Interval part = middle > upper   ? Interval{upper, whole.domain().upper}
                        : middle < lower ? Interval{whole.domain().lower, lower}
                                         : Interval{lower, upper};
  return {fresh, part.width() > 0 ? whole.segment(part) : whole};
}

double distance_between(const TopoDS_Shape& joined, const TopoDS_Shape& old, double enough) {
  constexpr double kSlack = 2e-9;  // In millimetres: what `oriented_curve` may move the two.
  double bound = INFINITY;
  std::ignore = failure_of([&] {
    const auto [first, second] = side_by_side(joined, old);
    const Distance quick = distance(first, second, {.tolerance = enough});
    bound = quick.answer == Answer::kWithin ? quick.upper : distance(first, second).upper;
  });
  return bound + kSlack;
}

bool has_same_curve(const TopoDS_Shape& first, const TopoDS_Shape& second) {
  std::array<TopLoc_Location, 2> places;
  Interval range;
  const Handle(Geom_Curve) curve = BRep_Tool::Curve(TopoDS::Edge(first), places[0], range.lower, range.upper);
  return curve == BRep_Tool::Curve(TopoDS::Edge(second), places[1], range.lower, range.upper) &&
         places[0] == places[1];
}

}  // namespace

Lineage::Lineage(const std::vector<TopoDS_Shape>& old_faces) : faces(old_faces) {
  const TopoDS_Shape all = compound_of(faces);
  for (const TopAbs_ShapeEnum type : {TopAbs_EDGE, TopAbs_VERTEX}) {
    for (const TopoDS_Shape& old : all_of(all, type)) parts.push_back({old, {old}});
  }
}

void Lineage::advance(const std::function<TopoDS_Shape(const TopoDS_Shape&)>& successor) {
  for (TopoDS_Shape& face : faces) {
    const std::vector<TopoDS_Shape> found = all_of(successor(face), TopAbs_FACE);
    face = found.size() == 1 ? found.front() : TopoDS_Shape();
  }
  for (auto& [old, pieces] : parts) {
    for (const TopoDS_Shape& piece : std::exchange(pieces, {}))
      std::ranges::move(all_of(successor(piece), old.ShapeType()), std::back_inserter(pieces));
  }
}

void Lineage::copy() {
  const TopoDS_Shape all = compound_of(faces);
  platform::IndexedShapes known;
  TopExp::MapShapes(all, known);
  const BRepBuilderAPI_Copy copier(all, false);
  advance([&](const TopoDS_Shape& old) {
    return known.Contains(old) ? copier.ModifiedShape(old).Oriented(old.Orientation()) : TopoDS_Shape();
  });
}

Stitches stitch(const std::vector<TopoDS_Shape>& faces, double widest,
                const Message_ProgressRange& progress) {
  // A wider gap than either of these is likelier to be meant than to be an error. The second is in mm.
  constexpr double kOfDiagonal = 1e-3;
  constexpr double kWidestUnasked = 1;
  const double last =
      widest > 0 ? widest : std::min(kOfDiagonal * diagonal_of(compound_of(faces)), kWidestUnasked);
  const std::vector<double> tolerances = tolerances_up_to(last);
  Message_ProgressScope scope(progress, nullptr, static_cast<double>(tolerances.size()));
  Stitches found = {Lineage(faces)};
  std::vector<TopoDS_Edge> free = EdgeUses(faces).free_edges();
  std::vector<double> gaps = gaps_beside(free, last);
  for (const double tolerance : tolerances) {
    const Message_ProgressRange range = scope.Next();
    if (std::ranges::none_of(gaps, [&](double gap) { return gap <= tolerance; })) continue;
    if (widest == 0 && tolerance > before_collapse(free)) break;
    std::optional<Lineage> next = sewn(found.lineage, tolerance, last, range);
    if (!next) continue;
    std::vector<TopoDS_Edge> left = EdgeUses(next->faces).free_edges();
    if (left.size() >= free.size()) continue;
    found = {std::move(*next), tolerance};
    free = std::move(left);
    gaps = gaps_beside(free, last);
  }
  return found;
}

double widest_bridged_gap(const Lineage& lineage, double enough, int threads) {
  platform::IndexedShapes joined;
  std::vector<std::vector<TopoDS_Shape>> origins;
  for (const auto& [old, pieces] : lineage.parts) {
    if (old.ShapeType() != TopAbs_EDGE || !has_curve(TopoDS::Edge(old))) continue;
    for (const TopoDS_Shape& piece : pieces) {
      if (!has_curve(TopoDS::Edge(piece))) continue;
      const int number = joined.Add(piece);
      origins.resize(joined.Extent());
      origins[number - 1].push_back(old);
    }
  }
  std::vector<double> gaps(origins.size() + 1);
  for_each_job(std::vector<double>(origins.size(), 1), threads, {}, [&](std::size_t i) {
    const TopoDS_Shape& edge = joined(static_cast<int>(i) + 1);
    for (const TopoDS_Shape& old : origins[i]) {
      if (origins[i].size() > 1 && !has_same_curve(edge, old)) gaps[i] += distance_between(edge, old, enough);
    }
  });
  return std::ranges::max(gaps);
}

}  // namespace reparam::occt
