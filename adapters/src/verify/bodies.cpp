#include "verify/bodies.hpp"

#include <BOPAlgo_ArgumentAnalyzer.hxx>
#include <BRepAdaptor_Curve.hxx>
#include <BRepBuilderAPI_Copy.hxx>
#include <BRep_Tool.hxx>
#include <Precision.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <algorithm>
#include <cmath>
#include <map>

#include "batch/parallel.hpp"
#include "shapes/edges.hpp"
#include "shapes/topology.hpp"

namespace reparam::occt {
namespace {

int boolean_faults(const TopoDS_Shape& body) {
  for (const bool slow : {false, true}) {
    BOPAlgo_ArgumentAnalyzer check;
    // Intersecting may change a shape's tolerances.
    check.SetShape1(slow ? BRepBuilderAPI_Copy(body, false).Shape() : body);
    check.SelfInterMode() = slow;
    check.ContinuityMode() = check.CurveOnSurfaceMode() = check.SmallEdgeMode() = check.RebuildFaceMode() =
        !slow;
    check.Perform();
    if (check.HasFaulty()) return check.GetCheckResult().Extent();
  }
  return 0;
}

/// The quick samples may miss a peak by a few hundredths of it, which for a wide gap is more than the
/// tolerance by which it may grow. So those that come near the widest so far are sampled finely.
double widest_gap(const TopoDS_Edge& edge, const TopoDS_Face& face, double so_far) {
  constexpr double kNear = 0.8;
  constexpr int kFineSteps = 1760;  // Twenty to each quick one, which leaves 1/400 of their error.
  double gap = sampled_gap({edge, {face}});
  if (gap <= std::max(kNear * so_far, Precision::Confusion())) return std::max(gap, so_far);
  const BRepAdaptor_Curve curve(edge);
  const BRepAdaptor_Curve on_face(edge, face);
  for (int i = 1; i < kFineSteps; ++i) {
    const double t = std::lerp(curve.FirstParameter(), curve.LastParameter(), 1.0 * i / kFineSteps);
    gap = std::max(gap, curve.Value(t).Distance(on_face.Value(t)));
  }
  return std::max(gap, so_far);
}

BodyCheck check_body(const TopoDS_Shape& body) {
  BodyCheck found;
  for (const TopoDS_Shape& face : all_of(body, TopAbs_FACE)) {
    ++found.faces;
    found.invalid_faces += is_valid(face) ? 0 : 1;
    for (const TopoDS_Shape& edge : all_of(face, TopAbs_EDGE)) {
      if (has_curve(TopoDS::Edge(edge)))
        found.gap = widest_gap(TopoDS::Edge(edge), TopoDS::Face(face), found.gap);
    }
  }
  found.faults = boolean_faults(body);
  return found;
}

}  // namespace

std::vector<BodyCheck> check_bodies(const TopoDS_Shape& shape, int threads) {
  std::vector<TopoDS_Shape> distinct;
  std::vector<double> costs;
  std::vector<std::size_t> instances;
  std::map<std::pair<const TopoDS_TShape*, double>, std::size_t> known;
  for (const auto& [type, outside] :
       {std::pair{TopAbs_SOLID, TopAbs_SHAPE}, {TopAbs_SHELL, TopAbs_SOLID}, {TopAbs_FACE, TopAbs_SHELL}}) {
    for (TopExp_Explorer bodies(shape, type, outside); bodies.More(); bodies.Next()) {
      const TopoDS_Shape& body = bodies.Current();
      const auto [slot, fresh] = known.try_emplace(
          {body.TShape().get(), body.Location().Transformation().ScaleFactor()}, distinct.size());
      instances.push_back(slot->second);
      if (!fresh) continue;
      distinct.push_back(body);
      costs.push_back(static_cast<double>(all_of(body, TopAbs_FACE).size()));
    }
  }
  std::vector<BodyCheck> checks(distinct.size());
  for_each_job(costs, threads, {}, [&](std::size_t i) { checks[i] = check_body(distinct[i]); });
  std::vector<BodyCheck> found;
  found.reserve(instances.size());
  for (const std::size_t i : instances) found.push_back(checks[i]);
  return found;
}

BodyCheck total_of(const std::vector<BodyCheck>& bodies) {
  BodyCheck total;
  for (const BodyCheck& body : bodies) {
    total = {total.faces + body.faces, total.invalid_faces + body.invalid_faces, total.faults + body.faults,
             std::max(total.gap, body.gap)};
  }
  return total;
}

}  // namespace reparam::occt
