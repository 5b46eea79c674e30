#include "shapes/shape_trial.hpp"

#include <Message_ProgressScope.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <algorithm>

#include "batch/parallel.hpp"
#include "say.hpp"
#include "shapes/topology.hpp"

namespace reparam::occt {

ShapeTrial::ShapeTrial(const ShapeSource& source, int threads, bool whole_bodies)
    : source_(&source), threads_(threads), whole_bodies_(whole_bodies), guard_(threads) {
  for (std::size_t i = 0; i < source.edges.edges.size(); ++i) {
    for (TopExp_Explorer ends(source.edges.edges[i].edge, TopAbs_VERTEX); ends.More(); ends.Next())
      at_vertex_.emplace(ends.Current().TShape().get(), i);
  }
}

std::vector<Suspects> ShapeTrial::suspects_at(const TopoDS_Shape& part) const {
  Suspects own;
  Suspects around;
  for (TopExp_Explorer edges(part, TopAbs_EDGE); edges.More(); edges.Next()) {
    const auto known = source_->edges.index.find(edges.Current().TShape().get());
    if (known != source_->edges.index.end()) own.curves.insert(known->second);
  }
  for (TopExp_Explorer faces(part, TopAbs_FACE); faces.More(); faces.Next()) {
    if (const auto surface = source_->surface_of(TopoDS::Face(faces.Current())))
      own.surfaces.insert(*surface);
  }
  for (TopExp_Explorer corners(part, TopAbs_VERTEX); corners.More(); corners.Next()) {
    for (auto [edge, end] = at_vertex_.equal_range(corners.Current().TShape().get()); edge != end; ++edge)
      around.curves.insert(edge->second);
  }
  return {own, around};
}

std::vector<TopoDS_Shape> ShapeTrial::faces_made_invalid(const Changes& changes, Rebuild& rebuild,
                                                         const Message_ProgressRange& progress) const {
  const std::set<std::size_t> fresh = differing_curves(examined_, changes);
  std::vector<std::pair<TopoDS_Shape, TopoDS_Shape>> pairs;
  for (const NamedFace& face : source_->faces) {
    const TopoDS_Shape after = rebuild.of(face.face);
    if (!after.IsSame(face.face) && std::ranges::any_of(suspects_at(face.face).back().curves,
                                                        [&](std::size_t i) { return fresh.contains(i); }))
      pairs.emplace_back(face.face, after);
  }
  std::vector<char> broke(pairs.size());
  for_each_job(std::vector<double>(pairs.size(), 1), threads_, progress, [&](std::size_t i) {
    broke[i] = static_cast<char>(!is_valid(pairs[i].second) && is_valid(pairs[i].first));
  });
  std::vector<TopoDS_Shape> broken;
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    if (broke[i] != 0) broken.push_back(pairs[i].first);
  }
  return broken;
}

// A model's real gaps may be wider than it declares, between the few points at which OCCT checks them. A new
// parameter moves those points. So an edge with such a gap is the likeliest cause.
void ShapeTrial::blame_invalid_face(const TopoDS_Shape& face, const Changes& changes,
                                    std::vector<Harm>& harms) const {
  std::vector<Suspects> suspects = suspects_at(face);
  const std::size_t known = harms.size();
  for (const std::size_t i : suspects.front().curves) {
    const auto found = changes.curves.find(i);
    if (found == changes.curves.end() || !found->second->changes_curve()) continue;
    const double gap = found->second->gap().value_or(Gap{}).width;
    const double declared = source_->inventory.curves[i].declared_gap;
    if (gap > found->second->tolerance.value_or(declared))
      harms.push_back({say("false-tolerance-would-show", gap, declared), {{{i}}}, false});
  }
  if (harms.size() == known) harms.push_back({say("face-would-be-invalid"), std::move(suspects), false});
}

std::vector<Harm> ShapeTrial::examine(const Changes& changes, const Message_ProgressRange& progress) {
  Message_ProgressScope scope(progress, nullptr, 2);
  ToleranceChanges vertices;
  Rebuild rebuild = source_->rebuilt(changes, vertices);
  std::vector<Harm> harms;
  for (const TopoDS_Shape& face : faces_made_invalid(changes, rebuild, scope.Next()))
    blame_invalid_face(face, changes, harms);
  examined_ = changes;
  if (!harms.empty() || !whole_bodies_) return harms;
  const auto is_reshaped = [&](const TopoDS_Shape& face) { return rebuild.reshapes(face); };
  std::vector<InterferenceGuard::Pair> pairs;
  for (const Body& body : bodies_of(source_->shape))
    pairs.push_back({body.shape, rebuild.of(body.shape), is_reshaped});
  for (const TopoDS_Shape& part : guard_.harmed_parts(pairs, scope.Next()))
    harms.push_back({say("body-would-intersect-itself"), suspects_at(part)});
  return harms;
}

}  // namespace reparam::occt
