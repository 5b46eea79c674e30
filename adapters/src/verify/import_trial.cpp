#include "verify/import_trial.hpp"

#include <BOPTools_AlgoTools.hxx>
#include <BRepAdaptor_Curve.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>
#include <algorithm>
#include <unordered_set>

#include "batch/parallel.hpp"
#include "shapes/topology.hpp"
#include "verify/distances.hpp"

namespace reparam::occt {
namespace {

/// An edge on one face.
struct SideCheck {
  TopoDS_Edge edge;
  double gap = 0;
  bool off = false;
};

SideCheck check_side(const TopoDS_Edge& edge, const TopoDS_Face& face, bool checks) {
  constexpr int kSteps = 200;  // Nine to each step of the importer's, between which its pcurves swing.
  SideCheck found = {edge};
  Interval range;
  if (!has_curve(edge) || BRep_Tool::CurveOnSurface(edge, face, range.lower, range.upper).IsNull())
    return found;
  const BRepAdaptor_Curve curve(edge);
  const BRepAdaptor_Curve on_face(edge, face);
  const int steps = curve.GetType() == GeomAbs_Line && on_face.GetType() == GeomAbs_Line ? 1 : kSteps;
  for (int i = 0; i <= steps; ++i) {
    const double t = std::lerp(range.lower, range.upper, 1.0 * i / steps);
    found.gap = std::max(found.gap, curve.Value(t).Distance(on_face.Value(t)));
  }
  // The Boolean check's own search is slow, and needed only where the samples leave doubt.
  const double declared = BRep_Tool::Tolerance(edge);
  found.off = found.gap > declared;
  double peak = 0;
  double at = 0;
  if (checks && !found.off && found.gap > declared / 2)
    found.off = BOPTools_AlgoTools::ComputeTolerance(face, edge, peak, at) && peak > declared;
  return found;
}

template <class Table>
typename Table::mapped_type found_in(const Table& table, typename Table::key_type key) {
  const auto found = table.find(key);
  return found == table.end() ? typename Table::mapped_type{} : found->second;
}

}  // namespace

ImportTrial::ImportTrial(const TopoDS_Shape& shape, const Origins& origins, const Inventory& inventory,
                         double tolerance, int threads)
    : inventory_(&inventory),
      tolerance_(tolerance),
      threads_(threads),
      input_(label(shape, origins)),
      gaps_(measure(input_, false)),
      guard_(threads) {}

ImportTrial::Import ImportTrial::label(const TopoDS_Shape& shape, const Origins& origins) const {
  Import model = {bodies_of(shape), {}, {}};
  std::unordered_map<const TopoDS_TShape*, EntityId> faces;
  const auto note = [&](const std::set<EntityId>& entities, TopAbs_ShapeEnum type, auto& known) {
    for (const EntityId entity : entities) {
      for (TopExp_Explorer parts(found_in(origins, entity), type); parts.More(); parts.Next())
        known.try_emplace(parts.Current().TShape().get(), entity);
    }
  };
  for (const FileSurface& surface : inventory_->surfaces) note(surface.topology.faces, TopAbs_FACE, faces);
  for (const FileCurve& curve : inventory_->curves) {
    note(curve.topology.faces, TopAbs_FACE, faces);
    note(curve.topology.edges, TopAbs_EDGE, model.edges);
  }
  std::unordered_set<const TopoDS_TShape*> seen;
  for (std::size_t body = 0; body < model.bodies.size(); ++body) {
    for (TopExp_Explorer own(model.bodies[body].shape, TopAbs_FACE); own.More(); own.Next()) {
      const TopoDS_TShape* content = own.Current().TShape().get();
      if (seen.insert(content).second)
        model.faces.push_back({TopoDS::Face(own.Current()), found_in(faces, content), body});
    }
  }
  return model;
}

ImportTrial::FaultTable ImportTrial::measure(const Import& model, bool checks) const {
  std::vector<std::vector<SideCheck>> sides(model.faces.size());
  std::vector<int> invalid(sides.size());
  for_each_job(std::vector<double>(sides.size(), 1), threads_, {}, [&](std::size_t i) {
    const TopoDS_Face& face = model.faces[i].face;
    for (TopExp_Explorer edges(face, TopAbs_EDGE); edges.More(); edges.Next())
      sides[i].push_back(check_side(TopoDS::Edge(edges.Current()), face, checks));
    invalid[i] = checks && !is_valid(face) ? 1 : 0;
  });
  FaultTable table;
  std::unordered_map<const TopoDS_TShape*, double> gaps;
  for (const std::vector<SideCheck>& row : sides) {
    for (const SideCheck& side : row)
      gaps[side.edge.TShape().get()] = std::max(gaps[side.edge.TShape().get()], side.gap);
  }
  for (std::size_t i = 0; i < sides.size(); ++i) {
    const auto& [face, entity, body] = model.faces[i];
    Faults& own = table.try_emplace(entity, Faults{body}).first->second;
    ++own.faces;
    own.invalid += invalid[i];
    own.c0 += is_c0(face) ? 1 : 0;
    for (const SideCheck& side : sides[i]) {
      const EntityId named = found_in(model.edges, side.edge.TShape().get());
      Faults& faults = named != 0 ? table.try_emplace(named, Faults{body}).first->second : own;
      faults.off += side.off ? 1 : 0;
      const auto first = gaps.extract(side.edge.TShape().get());
      if (named == 0) faults.gap = std::max(faults.gap, side.gap);
      if (!first) continue;
      const double gap = first.mapped();
      ++faults.edges;
      faults.c0 += is_c0(side.edge) ? 1 : 0;
      faults.wide += BRep_Tool::Tolerance(side.edge) > 2 * tolerance_ ? 1 : 0;
      faults.loose += gap > tolerance_ ? 1 : 0;
      faults.loose_gaps += gap > tolerance_ ? gap : 0;
      faults.gap = std::max(faults.gap, gap);
    }
  }
  return table;
}

void ImportTrial::mark_moves(const Import& before, const Import& after) {
  std::map<EntityId, std::array<TopoDS_Compound, 2>> pairs;
  const BRep_Builder builder;
  for (const Import* model : {&before, &after}) {
    for (const Face& face : model->faces) {
      const auto [pair, fresh] = pairs.try_emplace(face.entity);
      for (std::size_t k = 0; fresh && k < 2; ++k) builder.MakeCompound(pair->second[k]);
      builder.Add(pair->second[model == &before ? 0 : 1], face.face);
    }
  }
  for (const auto& [entity, pair] : pairs) {
    const auto too_far = [&](const Distances& found) {
      return found.unpaired > 0 || !(found.largest <= tolerance_);
    };
    after_[entity].moved = too_far(edge_distances(pair[0], pair[1], tolerance_, threads_)) ||
                           too_far(surface_distances(pair[0], pair[1], tolerance_, threads_));
  }
}

bool ImportTrial::is_broken(const Faults& before, const Faults& after) const {
  return after.moved || after.faces != before.faces || after.edges != before.edges ||
         after.invalid > before.invalid || after.c0 > before.c0 || after.gap > before.gap + tolerance_;
}

bool ImportTrial::is_worse(EntityId entity) const {
  if (!before_.contains(entity)) return false;
  const Faults& old = before_.at(entity);
  const Faults now = found_in(after_, entity);
  return is_broken(old, now) || now.off > old.off || now.loose > old.loose || now.wide > old.wide;
}

void ImportTrial::compare(const TopoDS_Shape& shape, const Origins& origins,
                          const std::set<EntityId>& faces) {
  const std::size_t known = compared_.size();
  compared_.insert(0);
  compared_.insert(faces.begin(), faces.end());
  Import before = input_;
  Import after = label(shape, origins);
  for (Import* model : {&before, &after})
    std::erase_if(model->faces, [&](const Face& face) { return !compared_.contains(face.entity); });
  edited_bodies_ = after.bodies;
  if (compared_.size() > known) before_ = measure(before, true);
  after_ = measure(after, true);
  mark_moves(before, after);
  worse_bodies_.clear();
  std::map<std::size_t, std::array<int, 3>> growth;
  for (const auto& [entity, old] : before_) {
    const Faults now = found_in(after_, entity);
    if (is_broken(old, now)) worse_bodies_.insert(old.body);
    std::array<int, 3>& sum = growth[old.body];
    sum = {sum[0] + now.off - old.off, sum[1] + now.loose - old.loose, sum[2] + now.wide - old.wide};
  }
  for (const auto& [body, sum] : growth) {
    if (std::ranges::max(sum) > 0) worse_bodies_.insert(body);
  }
  faces_with_worse_edge_.clear();
  for (const Face& face : before.faces) {
    // A face of no known entity may belong to any change.
    if (face.entity == 0 && is_worse(0)) worse_bodies_.insert(face.body);
    for (TopExp_Explorer edges(face.face, TopAbs_EDGE); edges.More(); edges.Next()) {
      const EntityId edge = found_in(before.edges, edges.Current().TShape().get());
      if (edge != 0 && is_worse(edge)) faces_with_worse_edge_.insert(face.entity);
    }
  }
}

bool ImportTrial::finds_interference(const Message_ProgressRange& progress) {
  if (edited_bodies_.size() != input_.bodies.size())
    return false;  // Its faces were counted as worse already.
  std::set<std::size_t> touched;
  std::unordered_set<const TopoDS_TShape*> faces;
  for (const Face& face : input_.faces) {
    if (!compared_.contains(face.entity)) continue;
    touched.insert(face.body);
    faces.insert(face.face.TShape().get());
  }
  const auto is_reshaped = [&](const TopoDS_Shape& face) { return faces.contains(face.TShape().get()); };
  std::vector<InterferenceGuard::Pair> pairs;
  pairs.reserve(touched.size());
  for (const std::size_t body : touched)
    pairs.push_back({input_.bodies[body].shape, edited_bodies_[body].shape, is_reshaped});
  std::unordered_set<const TopoDS_TShape*> vertices;
  for (const TopoDS_Shape& part : guard_.harmed_parts(pairs, progress)) {
    for (const TopoDS_Shape& vertex : all_of(part, TopAbs_VERTEX)) vertices.insert(vertex.TShape().get());
  }
  for (const Face& face : input_.faces) {
    if (std::ranges::none_of(all_of(face.face, TopAbs_VERTEX), [&](const TopoDS_Shape& vertex) {
          return vertices.contains(vertex.TShape().get());
        }))
      continue;
    faces_with_worse_edge_.insert(face.entity);
    worse_bodies_.insert(face.body);
  }
  return !vertices.empty();
}

std::set<EntityId> ImportTrial::known_faces(const Topology& topology) const {
  std::set<EntityId> found;
  for (const EntityId face : topology.faces) found.insert(gaps_.contains(face) ? face : 0);
  return found;
}

std::set<EntityId> ImportTrial::own_entities(const Topology& topology) const {
  const bool known = std::ranges::any_of(topology.edges, [&](EntityId edge) { return gaps_.contains(edge); });
  return known ? topology.edges : known_faces(topology);
}

double ImportTrial::gap(const Topology& topology) const {
  double widest = 0;
  for (const EntityId entity : own_entities(topology)) widest = std::max(widest, found_in(gaps_, entity).gap);
  return widest;
}

std::size_t ImportTrial::loose_edges() const {
  std::size_t count = 0;
  for (const auto& [entity, faults] : gaps_) count += faults.loose;
  return count;
}

Outcome ImportTrial::outcome(const Topology& topology) const {
  constexpr double kNarrower = 0.9;  // Well clear of what other samples would change.
  Outcome found;
  const std::set<EntityId> own = own_entities(topology);
  std::set<EntityId> all = known_faces(topology);
  all.insert(own.begin(), own.end());
  for (const EntityId entity : all) {
    if (!before_.contains(entity)) continue;
    const Faults& old = before_.at(entity);
    const Faults now = found_in(after_, entity);
    found.worse = found.worse || is_worse(entity);
    found.neighbour_worse = found.neighbour_worse || faces_with_worse_edge_.contains(entity);
    found.narrower =
        found.narrower ||
        (own.contains(entity) && (now.loose < old.loose || now.loose_gaps < kNarrower * old.loose_gaps));
    if (!found.body_worse) found.body = old.body;
    found.body_worse = found.body_worse || worse_bodies_.contains(old.body);
  }
  return found;
}

}  // namespace reparam::occt
