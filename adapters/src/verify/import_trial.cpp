#include "verify/import_trial.hpp"

#include <Message_ProgressScope.hxx>
#include <algorithm>
#include <array>
#include <utility>

#include "batch/parallel.hpp"
#include "say.hpp"
#include "shapes/edges.hpp"
#include "shapes/topology.hpp"
#include "verify/distances.hpp"

namespace reparam::occt {
namespace {

const Faults& faults_in(const ImportedPart& part, EntityId entity) {
  static const Faults kNone;
  const auto found = part.faults.find(entity);
  return found == part.faults.end() ? kNone : found->second;
}

void merge(const Suspects& more, Suspects& all) {
  all.curves.insert(more.curves.begin(), more.curves.end());
  all.surfaces.insert(more.surfaces.begin(), more.surfaces.end());
}

/// The faces that one set of changes treats otherwise than another.
std::set<EntityId> differing_faces(const Inventory& inventory, const Changes& first, const Changes& second) {
  std::set<EntityId> faces;
  const auto add = [&](const Topology& topology) {
    faces.insert(topology.faces.begin(), topology.faces.end());
  };
  for (const std::size_t i : differing_curves(first, second)) add(inventory.curves[i].topology);
  std::map<EntityId, double> before = raised_uncertainties(inventory, first);
  std::map<EntityId, double> after = raised_uncertainties(inventory, second);
  for (const SourceCurve& curve : inventory.curves) {
    if (before[curve.context] != after[curve.context]) add(curve.topology);
  }
  for (std::size_t i = 0; i < inventory.surfaces.size(); ++i) {
    if (first.surfaces.contains(i) != second.surfaces.contains(i)) add(inventory.surfaces[i].topology);
  }
  return faces;
}

}  // namespace

/// Compares the parts that one set of changes bears on, and finds the changes to blame.
class ImportTrial::Comparison {
 public:
  Comparison(const ImportTrial& trial, Inventory& inventory, const Changes& changes, double tolerance)
      : trial_(trial),
        inventory_(inventory),
        changes_(changes),
        tolerance_(tolerance),
        raised_(raised_uncertainties(inventory, changes)) {
    for (std::size_t i = 0; i < inventory.curves.size(); ++i) {
      for (const EntityId entity : trial.own_entities(inventory.curves[i].topology))
        curves_of_[entity].push_back(i);
    }
    for (const auto& [i, repair] : changes.curves) {
      const SourceCurve& curve = inventory.curves[i];
      for (const EntityId entity : trial.own_entities(curve.topology))
        merge({{i}, curve.surfaces}, own_[entity]);
      for (const EntityId face : curve.topology.faces) on_face_[face].curves.insert(i);
      const auto changed = [&](std::size_t surface) { return changes.surfaces.contains(surface); };
      if (!repair->changes_curve() && std::ranges::none_of(curve.surfaces, changed)) pcurves_alone_.insert(i);
    }
    for (const auto& [i, repair] : changes.surfaces) {
      for (const EntityId face : inventory.surfaces[i].topology.faces) on_face_[face].surfaces.insert(i);
    }
  }

  std::vector<Harm> harms_in(const std::vector<EntityId>& parts, InterferenceGuard* guard,
                             const Message_ProgressRange& progress) {
    compare(parts);
    if (harms_.empty() && guard != nullptr) find_interferences(*guard, progress);
    return std::move(harms_);
  }

 private:
  /// A new curve or surface mends a fault that breaks the whole body, so it is worth a loss at its own edge,
  /// as long as the body is no worse in all. New pcurves alone have to do good where they are.
  void compare(const std::vector<EntityId>& parts) {
    const std::set<EntityId> spoiled = spoiled_faces(parts);
    for (const EntityId part : parts) {
      const ImportedPart& before = trial_.before_.at(part);
      const ImportedPart& after = trial_.after_.at(part);
      std::map<std::size_t, int> more_off;  // By body.
      std::set<std::size_t> broken_bodies;
      std::set<EntityId> worse;
      for (const auto& [entity, old] : before.faults) {
        const Faults& now = faults_in(after, entity);
        const bool broken = spoiled.contains(entity) || now.faces.size() != old.faces.size() ||
                            now.edges.size() != old.edges.size() || now.c0 > old.c0 ||
                            now.gap() > old.gap() + tolerance_;
        more_off[old.body] += now.off - old.off;
        if (broken) broken_bodies.insert(old.body);
        if (broken || now.off > old.off) worse.insert(entity);
      }
      // An edge that is worse explains why its faces are.
      for (const EntityId entity : std::set(worse)) {
        if (const Faults& own = before.faults.at(entity); own.faces.empty() && own_.contains(entity))
          std::erase_if(worse, [&](EntityId face) { return own.beside.contains(face); });
      }
      for (const EntityId entity : worse) {
        if (!broken_bodies.contains(before.faults.at(entity).body) && reconsider(entity)) continue;
        const std::size_t body = before.faults.at(entity).body;
        broken_bodies.contains(body) || more_off[body] > 0 ? blame(before, entity) : blame_pcurves(entity);
      }
    }
    for (const std::size_t i : pcurves_alone_) {
      if (!has_gained(inventory_.curves[i])) harms_.push_back({say("worse-on-import"), {{{i}}}});
    }
  }

  void find_interferences(InterferenceGuard& guard, const Message_ProgressRange& progress) {
    std::vector<InterferenceGuard::Pair> pairs;
    std::unordered_map<const TopoDS_TShape*, const ImportedPart*> owners;
    for (const auto& [entity, after] : trial_.after_) {
      const ImportedPart& before = trial_.before_.at(entity);
      const auto is_reshaped = [&](const TopoDS_Shape& face) { return reshapes(before.entity_of(face)); };
      for (std::size_t i = 0; i < std::min(before.bodies.size(), after.bodies.size()); ++i) {
        pairs.push_back({before.bodies[i].shape, after.bodies[i].shape, is_reshaped});
        for (const TopoDS_Shape& vertex : all_of(before.bodies[i].shape, TopAbs_VERTEX))
          owners[vertex.TShape().get()] = &before;
      }
    }
    for (const TopoDS_Shape& harmed : guard.harmed_parts(pairs, progress)) {
      const std::vector<TopoDS_Shape> corners = all_of(harmed, TopAbs_VERTEX);
      if (!corners.empty()) blame_around(*owners.at(corners.front().TShape().get()), harmed, corners);
    }
  }

  /// The faces with changes that have become invalid, or have moved further than the tolerance.
  [[nodiscard]] std::set<EntityId> spoiled_faces(const std::vector<EntityId>& parts) const {
    std::vector<std::pair<EntityId, std::array<const Faults*, 2>>> faces;
    for (const EntityId part : parts) {
      for (const auto& [entity, old] : trial_.before_.at(part).faults) {
        if (!old.faces.empty() && (on_face_.contains(entity) || entity == part || !raised_.empty()))
          faces.push_back({entity, {&old, &faults_in(trial_.after_.at(part), entity)}});
      }
    }
    std::vector<std::array<TopoDS_Shape, 2>> pairs;  // Adding a face to a compound changes its flags.
    pairs.reserve(faces.size());
    const auto all_in = [](const Faults* own) { return compound_of({own->faces.begin(), own->faces.end()}); };
    for (const auto& [entity, both] : faces) pairs.push_back({all_in(both[0]), all_in(both[1])});
    std::vector<char> spoiled(faces.size());
    for_each_job(std::vector<double>(faces.size(), 1), trial_.threads_, {}, [&](std::size_t i) {
      const auto [old, now] = faces[i].second;
      const auto invalid = [](const Faults* own) { return std::ranges::count(own->faces, false, is_valid); };
      const auto too_far = [&](const Distances& found) {
        return found.unpaired > 0 || !(found.largest <= tolerance_);
      };
      const std::array<TopoDS_Shape, 2>& pair = pairs[i];
      const auto count = invalid(now);
      spoiled[i] = static_cast<char>(
          (count > 0 && count > invalid(old)) || too_far(edge_distances(pair[0], pair[1], tolerance_, 1)) ||
          (reshapes(faces[i].first) && too_far(surface_distances(pair[0], pair[1], tolerance_, 1))));
    });
    std::set<EntityId> found;
    for (std::size_t i = 0; i < faces.size(); ++i) {
      if (spoiled[i] != 0) found.insert(faces[i].first);
    }
    return found;
  }

  /// Whether a face gets a new surface or a new curve.
  [[nodiscard]] bool reshapes(EntityId face) const {
    const auto found = on_face_.find(face);
    return found != on_face_.end() &&
           (!found->second.surfaces.empty() || std::ranges::any_of(found->second.curves, [&](std::size_t i) {
             return changes_.curves.at(i)->changes_curve();
           }));
  }

  /// An edge that had a true tolerance may lose it by a change elsewhere, as where a wider uncertainty has
  /// the importer keep the file's own pcurve. It then needs mending as well. False if that has been tried.
  bool reconsider(EntityId entity) {
    Harm harm = {};
    for (const std::size_t i : curves_of_[entity]) {
      std::optional<ImportedEdge>& imported = inventory_.curves[i].imported;
      if (imported && !std::exchange(imported->off, true)) harm.reconsider.insert(i);
    }
    if (!harm.reconsider.empty()) harms_.push_back(harm);
    return !harm.reconsider.empty();
  }

  /// The curves that need more than half of the uncertainty that holds for a part.
  [[nodiscard]] Suspects neediest(const ImportedPart& part) {
    std::set<EntityId> contexts;
    for (const auto& [entity, faults] : part.faults) {
      for (const std::size_t i : curves_of_[entity]) contexts.insert(inventory_.curves[i].context);
    }
    Suspects found;
    for (const auto& [i, repair] : changes_.curves) {
      const EntityId context = inventory_.curves[i].context;
      if (contexts.contains(context) && repair->uncertainty > 0 &&
          repair->uncertainty > raised_.at(context) / 2)
        found.curves.insert(i);
    }
    return found;
  }

  /// An importer heals whole boundaries, so a change may also harm an edge that it does not touch.
  void blame(const ImportedPart& part, EntityId entity) {
    const Faults& faults = part.faults.at(entity);
    Suspects beside = on_face_[entity];
    for (const EntityId face : faults.beside) merge(on_face_[face], beside);
    harms_.push_back({say("worse-on-import"), {own_[entity], beside}});
    if (own_[entity].curves.empty() && beside.curves.empty() && beside.surfaces.empty())
      harms_.back().suspects = {neediest(part), in_body(part, faults.body)};
  }

  [[nodiscard]] Suspects in_body(const ImportedPart& part, std::size_t body) {
    Suspects all;
    for (const auto& [entity, faults] : part.faults) {
      if (faults.body == body) merge(on_face_[entity], all);
    }
    return all;
  }

  void blame_pcurves(EntityId entity) {
    Suspects suspects = {own_[entity].curves};
    std::erase_if(suspects.curves, [&](std::size_t i) { return !pcurves_alone_.contains(i); });
    harms_.push_back({say("worse-on-import"), {suspects}});
  }

  void blame_around(const ImportedPart& part, const TopoDS_Shape& harmed,
                    const std::vector<TopoDS_Shape>& corners) {
    Suspects own;
    Suspects around;
    for (const TopoDS_Shape& edge : all_of(harmed, TopAbs_EDGE)) merge(own_[part.entity_of(edge)], own);
    std::set<const TopoDS_TShape*> vertices;
    for (const TopoDS_Shape& corner : corners) vertices.insert(corner.TShape().get());
    const auto touches = [&](const TopoDS_Face& face) {
      return std::ranges::any_of(all_of(face, TopAbs_VERTEX), [&](const TopoDS_Shape& vertex) {
        return vertices.contains(vertex.TShape().get());
      });
    };
    for (const auto& [entity, faults] : part.faults) {
      if (std::ranges::any_of(faults.faces, touches)) merge(on_face_[entity], around);
    }
    harms_.push_back({say("body-would-intersect-itself"), {own, around}});
  }

  /// Whether fewer of its edges are off their faces, or those with a gap above the tolerance are clearly
  /// closer.
  [[nodiscard]] bool has_gained(const SourceCurve& curve) const {
    constexpr double kNarrower = 0.9;
    const auto looseness = [&](const Faults& faults) {
      double sum = 0;
      for (const EdgeFigures& edge : faults.edges) sum += edge.gap > tolerance_ ? edge.gap : 0;
      return sum;
    };
    return std::ranges::any_of(trial_.own_entities(curve.topology), [&](EntityId entity) {
      const Faults* old = trial_.original(entity);
      if (old == nullptr) return false;
      const Faults& now = faults_in(trial_.after_.at(trial_.part_of_.at(entity)), entity);
      return now.off < old->off || (now.off == 0 && curve.imported->off) ||
             looseness(now) < kNarrower * looseness(*old);
    });
  }

  std::vector<Harm> harms_;
  const ImportTrial& trial_;
  Inventory& inventory_;
  const Changes& changes_;
  double tolerance_;
  std::map<EntityId, double> raised_;
  std::map<EntityId, std::vector<std::size_t>> curves_of_;  ///< All, by their own entities.
  std::map<EntityId, Suspects> own_;      ///< The changes of each edge, with the surfaces that it lies on.
  std::map<EntityId, Suspects> on_face_;  ///< The changes of each face's surface and edges.
  std::set<std::size_t> pcurves_alone_;   ///< The curves of which only pcurves change.
};

ImportTrial::ImportTrial(std::string text, PartImporter importer, int threads, bool thorough)
    : text_(std::move(text)),
      importer_(std::move(importer)),
      threads_(threads),
      thorough_(thorough),
      guard_(threads) {}

void ImportTrial::add_originals(const std::set<EntityId>* faces, const Message_ProgressRange& progress) {
  for (ImportedPart& part : measure_parts(importer_(text_, faces, progress), threads_)) {
    const EntityId entity = part.source.entity;
    for (const auto& [own, faults] : part.faults) part_of_.emplace(own, entity);
    before_.emplace(entity, std::move(part));
  }
}

void ImportTrial::import_all(const Message_ProgressRange& progress) {
  if (!complete_) add_originals(nullptr, progress);
  complete_ = true;
}

double ImportTrial::diagonal() const {
  std::vector<TopoDS_Shape> bodies;
  for (const auto& [entity, part] : before_) {
    for (const Body& body : part.bodies) bodies.push_back(body.shape);
  }
  return diagonal_of(compound_of(bodies));
}

const Faults* ImportTrial::original(EntityId entity) const {
  const auto part = part_of_.find(entity);
  return part == part_of_.end() ? nullptr : &faults_in(before_.at(part->second), entity);
}

const std::set<EntityId>& ImportTrial::own_entities(const Topology& topology) const {
  const bool known =
      std::ranges::any_of(topology.edges, [&](EntityId edge) { return part_of_.contains(edge); });
  return known ? topology.edges : topology.faces;
}

void ImportTrial::annotate(Inventory& inventory) const {
  for (SourceCurve& curve : inventory.curves) {
    ImportedEdge& imported = curve.imported.emplace();
    for (const EntityId entity : own_entities(curve.topology)) {
      const Faults* faults = original(entity);
      if (faults == nullptr) continue;
      imported = {std::max(imported.gap, faults->gap()), imported.off || faults->off > 0};
      if (faults->faces.empty() && faults->edges.size() == 1) imported.range = faults->edges.front().range;
    }
  }
}

void ImportTrial::annotate_surfaces(Inventory& inventory) const {
  for (SourceSurface& surface : inventory.surfaces) {
    std::vector<TopoDS_Face> faces;
    for (const EntityId face : surface.topology.faces) {
      if (const Faults* own = original(face)) faces.insert(faces.end(), own->faces.begin(), own->faces.end());
    }
    // One that the importer makes no face of stays as it is.
    std::ignore = failure_of([&] { surface.used = used_surface(faces, 1 / surface.unit); });
  }
}

std::vector<Harm> ImportTrial::examine(FileSource& file, double tolerance, const Changes& changes,
                                       const Message_ProgressRange& progress) {
  Message_ProgressScope scope(progress, nullptr, 3);
  const std::set<EntityId> faces = differing_faces(file.inventory, examined_, changes);
  examined_ = changes;
  edited_ = changes.empty() ? text_ : file.written(changes);
  if (changes.empty()) after_.clear();
  if (changes.empty() || faces.empty()) return {};
  if (!complete_ && !std::ranges::includes(sought_, faces)) {
    // A file that OCCT cannot import has no import to harm.
    failure_ = failure_of([&] { add_originals(&faces, scope.Next()); });
    if (scope.UserBreak()) throw Cancelled();
    sought_.insert(faces.begin(), faces.end());
  }
  if (!failure_.empty()) return {};
  std::vector<EntityId> parts;
  for (ImportedPart& part : measure_parts(importer_(edited_, &faces, scope.Next()), threads_)) {
    if (!before_.contains(part.source.entity)) continue;
    parts.push_back(part.source.entity);
    after_.insert_or_assign(parts.back(), std::move(part));
  }
  return Comparison(*this, file.inventory, changes, tolerance)
      .harms_in(parts, thorough_ ? &guard_ : nullptr, scope.Next());
}

std::vector<Harm> ImportTrial::compare(const ImportTrial& other, Inventory& inventory, double tolerance,
                                       const Changes& changes, InterferenceGuard& guard,
                                       const Message_ProgressRange& progress) {
  after_.clear();
  std::set<EntityId> parts;
  for (const EntityId face : differing_faces(inventory, {}, changes)) {
    if (const auto part = part_of_.find(face); part != part_of_.end()) parts.insert(part->second);
  }
  for (const EntityId part : parts) after_.emplace(part, other.before_.at(part));
  return Comparison(*this, inventory, changes, tolerance)
      .harms_in({parts.begin(), parts.end()}, &guard, progress);
}

std::vector<Diagnostic> ImportTrial::warnings() const {
  return failure_.empty() ? guard_.warnings() : std::vector{say("no-trial-import", failure_)};
}

void ImportTrial::accept() {
  text_ = std::exchange(edited_, {});
  for (auto& [entity, part] : after_) before_.insert_or_assign(entity, std::move(part));
  after_.clear();
  examined_ = {};
}

std::vector<EdgeFigures> ImportTrial::edges() const {
  std::vector<EdgeFigures> all;
  for (const auto& [part, imported] : before_) {
    for (const auto& [entity, faults] : imported.faults)
      all.insert(all.end(), faults.edges.begin(), faults.edges.end());
  }
  return all;
}

}  // namespace reparam::occt
