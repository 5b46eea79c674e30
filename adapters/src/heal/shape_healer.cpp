// A surface and all pcurves on it change as one, or not at all. OCCT's checks also look at how a face's
// boundary closes in the surface's parameters, and at how parts keep clear of one another, both within the
// tolerances. So a part with a new fault gets its wider tolerances back first, then its geometry, and at last
// its false tolerances too.
#include "heal/shape_healer.hpp"

#include <fmt/core.h>

#include <BRep_GCurve.hxx>
#include <BRep_TFace.hxx>
#include <BRep_TVertex.hxx>
#include <BRep_Tool.hxx>
#include <Message_ProgressScope.hxx>
#include <Precision.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Iterator.hxx>
#include <map>
#include <memory>
#include <numeric>
#include <set>

#include "batch/parallel.hpp"
#include "batch/seam.hpp"
#include "batch/stopwatch.hpp"
#include "heal/creases.hpp"
#include "heal/edges.hpp"
#include "heal/vertices.hpp"
#include "reparam/occt/heal.hpp"
#include "shapes/document.hpp"
#include "shapes/topology.hpp"

namespace reparam::occt {
namespace {

/// Of the tolerance: what a surface may move. The curves on it have the rest.
constexpr double kSurfaceShare = 0.5;

void count(double before, double after, ToleranceChanges& changes) {
  changes.lowered += after < before ? 1 : 0;
  changes.raised += after > before ? 1 : 0;
}

class Healer {
 public:
  /// Without `splines`, only pcurves and tolerances change.
  Healer(const TopoDS_Shape& shape, const CleanOptions& options, const Provenance& source,
         bool splines = true)
      : shape_(shape),
        splines_(splines),
        guard_(options.threads),
        options_(options.curve),
        threads_(options.threads),
        edges_(shape, source.parts, [](const TopoDS_Edge&) { return true; }),
        faces_(distinct_faces(shape, source.parts)),
        restraints_(edges_.edges.size()),
        repairs_(edges_.edges.size()) {
    validate(options.curve);
    options_.tolerance = tolerance_for(options, options.scale_tolerance ? diagonal_of(shape) : 0);
    for (std::size_t i = 0; i < edges_.edges.size(); ++i) {
      for (const auto& stored : representations(edges_.edges[i].edge)) {
        if (stored->IsCurveOnSurface()) users_[stored->Surface().get()].push_back(i);
      }
      for (TopExp_Explorer ends(edges_.edges[i].edge, TopAbs_VERTEX); ends.More(); ends.Next())
        at_vertex_[ends.Current().TShape().get()].push_back(i);
    }
  }

  HealedShape run(const Message_ProgressRange& progress, bool guarded = true) {
    Message_ProgressScope scope(progress, "Healing", 4);
    Stopwatch watch;
    Times seconds;
    if (splines_) repair_surfaces(scope.Next());
    seconds.curves = watch.lap();
    std::set<std::size_t> open;
    for (std::size_t i = 0; i < repairs_.size(); ++i) open.insert(open.end(), i);
    std::shared_ptr<Rebuild> rebuild;
    do {
      repair_edges(open, scope.Next(2));
      seconds.pcurves += watch.lap();
      rebuild = assemble();
      open = restrain(broken_faces(*rebuild, open, scope.Next()));
      if (open.empty() && guarded) open = restrain(harmed_parts(guard_, shape_, *rebuild, scope.Next()));
      seconds.model += watch.lap();
    } while (!open.empty());
    return {[rebuild](const TopoDS_Shape& old) { return rebuild->of(old); }, report(seconds)};
  }

 private:
  static Handle(Geom_Surface) surface_of(const TopoDS_Face& face) {
    return Handle(BRep_TFace)::DownCast(face.TShape())->Surface();
  }

  void repair_surfaces(const Message_ProgressRange& progress) {
    std::unordered_map<const Geom_Surface*, double> units;
    for (const NamedFace& face : faces_) {
      const Handle(Geom_Surface) surface = surface_of(face.face);
      if (!is_free_form(surface)) continue;
      if (surfaces_.try_emplace(surface.get()).second) surface_faces_.push_back(&face);
      units[surface.get()] = std::max(units[surface.get()], face.scale);
    }
    for_each_job(std::vector<double>(surface_faces_.size(), 1), threads_, progress, [&](std::size_t i) {
      const Handle(Geom_Surface) surface = surface_of(surface_faces_[i]->face);
      Options options = options_;
      options.tolerance *= kSurfaceShare / units.at(surface.get());
      SurfaceRepair& repair = surfaces_.at(surface.get());
      try {
        naming({"it cannot be mended", ""}, [&] {
          UsedParameters used = is_c0(surface_faces_[i]->face) || options.simplify ? used_parameters(surface)
                                                                                   : UsedParameters(surface);
          repair = repair_surface(used.widen_trim(surface), options);
          repair.report.deviation *= units.at(surface.get());
          used.cover(repair, kSurfaceShare * options_.tolerance, units.at(surface.get()));
        });
      } catch (const Error& error) {
        repair.decline(error.what());
      }
      repair.report.id = surface_faces_[i]->id;
    });
  }

  /// A pcurve that is of no known kind cannot follow the surface anyway.
  [[nodiscard]] UsedParameters used_parameters(const Handle(Geom_Surface) & surface) const {
    UsedParameters used(surface);
    const auto users = users_.find(surface.get());
    if (users == users_.end()) return used;
    for (const std::size_t i : users->second) {
      for (const auto& stored : representations(edges_.edges[i].edge)) {
        if (!stored->IsCurveOnSurface() || stored->Surface() != surface) continue;
        Interval range;
        Handle(BRep_GCurve)::DownCast(stored)->Range(range.lower, range.upper);
        const auto add = [&](const Handle(Geom2d_Curve) & pcurve) {
          if (!(range.width() > 0)) return;
          if (const std::optional<StandIn> found = stand_in(pcurve, range, Precision::PConfusion()))
            used.add(found->curve);
        };
        add(stored->PCurve());
        if (stored->IsCurveOnClosedSurface()) add(stored->PCurve2());
      }
    }
    return used;
  }

  void withdraw(const Geom_Surface* surface, std::string reason, std::set<std::size_t>& open) {
    const auto found = surfaces_.find(surface);
    if (found == surfaces_.end() || !found->second.changed()) return;
    found->second.decline(std::move(reason));
    open.insert(users_[surface].begin(), users_[surface].end());
  }

  /// Adds the edges of surfaces that it has to withdraw to `all`.
  void repair_edges(std::set<std::size_t>& all, const Message_ProgressRange& progress) {
    Message_ProgressScope scope(progress, nullptr, 1);
    for (std::set<std::size_t> open = all; !open.empty();) {
      const std::vector<std::size_t> now(open.begin(), open.end());
      for_each_job(std::vector<double>(now.size(), 1), threads_, scope.Next(), [&](std::size_t k) {
        const std::size_t i = now[k];
        naming(edges_.names[i], [&] {
          repairs_[i] = repair_edge(edges_.edges[i], surfaces_, options_, restraints_[i], splines_);
        });
      });
      open.clear();
      for (const std::size_t i : now) {
        withdraw(
            repairs_[i].blocked_by,
            fmt::format("the pcurve of {} cannot follow: {}", edges_.names[i].name, repairs_[i].why_blocked),
            open);
      }
      all.insert(open.begin(), open.end());
    }
  }

  std::shared_ptr<Rebuild> assemble() {
    auto rebuild = std::make_shared<Rebuild>();
    VertexNeeds vertices;
    vertices.add_loose_vertices(shape_);
    std::set<const TopoDS_TShape*> kept;
    for (std::size_t i = 0; i < repairs_.size(); ++i) {
      const TopoDS_Edge& edge = edges_.edges[i].edge;
      const EdgeRepair& repair = repairs_[i];
      const bool moved = repair.curve && repair.curve->certificate.changed();
      if (!repair.fresh.IsNull())
        rebuild->replace(edge, repair.fresh->EmptyCopy(), moved ? &repair.curve->certificate : nullptr);
      if (repair.tolerance != BRep_Tool::Tolerance(edge))
        rebuild->set_tolerance(edge.TShape().get(), repair.tolerance);
      for (TopoDS_Iterator ends(edge); ends.More() && restraints_[i] == Restraint::kKeepAll; ends.Next())
        kept.insert(ends.Value().TShape().get());
      vertices.add(edges_.edges[i], repair.fresh.IsNull() ? edge.TShape() : repair.fresh, repair.tolerance,
                   repair.gap && restraints_[i] == Restraint::kNone);
    }
    vertex_changes_ = {};
    for (const auto& [vertex, need] : vertices.all()) {
      const double declared = dynamic_cast<const BRep_TVertex*>(vertex)->Tolerance();
      const double reach = kept.contains(vertex) ? 0 : need.reach;
      const double tolerance = true_tolerance(declared, std::max(need.tolerance, reach),
                                              std::max(need.tolerance, kGapMargin * reach + need.roundoff),
                                              options_.tolerance, need.may_lower);
      // A file's digits may leave a vertex a rounding error short of its edge.
      constexpr double kDigits = 1e-9;
      if (std::abs(tolerance - declared) <= kDigits * declared) continue;
      rebuild->set_tolerance(vertex, tolerance);
      count(declared, tolerance, vertex_changes_);
    }
    std::vector<TopoDS_Shape> faces;
    faces.reserve(faces_.size());
    for (const NamedFace& face : faces_) {
      const auto found = surfaces_.find(surface_of(face.face).get());
      if (found != surfaces_.end() && found->second.changed())
        rebuild->replace_surface(face.face, found->second.surface);
      faces.push_back(face.face);
    }
    rebuild->drop_meshes(faces);
    return rebuild;
  }

  /// The edges at the vertices of a part, whose tolerances it shares.
  [[nodiscard]] std::set<std::size_t> edges_around(const TopoDS_Shape& part) const {
    std::set<std::size_t> found;
    for (TopExp_Explorer corners(part, TopAbs_VERTEX); corners.More(); corners.Next()) {
      if (const auto known = at_vertex_.find(corners.Current().TShape().get()); known != at_vertex_.end())
        found.insert(known->second.begin(), known->second.end());
    }
    return found;
  }

  /// Among the faces that the edges touch. Raising tolerances alone breaks none.
  std::vector<TopoDS_Shape> broken_faces(Rebuild& rebuild, const std::set<std::size_t>& edges,
                                         const Message_ProgressRange& progress) const {
    std::vector<TopoDS_Shape> suspects;
    for (const NamedFace& face : faces_) {
      if (std::ranges::any_of(edges_around(face.face), [&](std::size_t i) { return edges.contains(i); }))
        suspects.push_back(face.face);
    }
    return faces_made_invalid(suspects, rebuild, threads_, progress);
  }

  /// Each time that a part is at fault, its edges are restrained by one more step. Returns the edges that
  /// have to be mended again.
  std::set<std::size_t> restrain(const std::vector<TopoDS_Shape>& parts) {
    std::set<std::size_t> open;
    std::set<const TopoDS_TShape*> seen;
    for (const TopoDS_Shape& part : parts) {
      Restraint& restraint = part_restraints_[part.TShape().get()];
      if (restraint == Restraint::kKeepAll || !seen.insert(part.TShape().get()).second) continue;
      restraint = static_cast<Restraint>(static_cast<int>(restraint) + 1);
      // Its own edges come first. The others bear on it only through the tolerances of its vertices.
      const std::set<std::size_t> around = edges_around(part);
      std::set<std::size_t> own;
      for (const TopoDS_Shape& edge : all_of(part, TopAbs_EDGE))
        own.insert(edges_.index.at(edge.TShape().get()));
      for (const std::size_t i : own.empty() || restraint == Restraint::kKeepAll ? around : own)
        restrain_edge(i, restraint, open);
      for (const TopoDS_Shape& face : all_of(part, TopAbs_FACE)) {
        if (restraint >= Restraint::kKeepGeometry)
          withdraw(surface_of(TopoDS::Face(face)).get(), kNewFault, open);
      }
      open.insert(around.begin(), around.end());
    }
    return open;
  }

  void restrain_edge(std::size_t i, Restraint restraint, std::set<std::size_t>& open) {
    restraints_[i] = std::max(restraints_[i], restraint);
    open.insert(i);
    for (const auto& stored : representations(edges_.edges[i].edge)) {
      if (restraint == Restraint::kKeepAll && stored->IsCurveOnSurface())
        withdraw(stored->Surface().get(), kNewFault, open);
    }
  }

  [[nodiscard]] Report report(Times seconds) const {
    Report report = {.tolerance = options_.tolerance, .seconds = seconds};
    GapRepairs& gaps = report.gaps.emplace(GapRepairs{.vertices = vertex_changes_});
    for (const NamedFace* face : surface_faces_)
      report.surfaces.push_back(surfaces_.at(surface_of(face->face).get()).report);
    for (std::size_t i = 0; i < repairs_.size(); ++i) {
      const EdgeRepair& repair = repairs_[i];
      if (repair.curve) report.curves.emplace_back(*repair.curve).id = edges_.names[i];
      if (!repair.why_blocked.empty())
        report.warnings.push_back(
            fmt::format("{} stays out of step with a pcurve: {}", edges_.names[i].name, repair.why_blocked));
      report.pcurve_deviation = std::max(report.pcurve_deviation, repair.trace_move);
      gaps.pcurves += repair.rebuilt_pcurves;
      gaps.wide += repair.gap > options_.tolerance ? 1 : 0;
      gaps.unproven += repair.proven ? 0 : 1;
      count(BRep_Tool::Tolerance(edges_.edges[i].edge), repair.tolerance, gaps.edges);
    }
    if (const auto count = std::ranges::count(repairs_, true, &EdgeRepair::gained_curve); count > 0)
      report.warnings.push_back(fmt::format("{} of the edges had no curve in space, and got one", count));
    if (const auto count = std::ranges::count(restraints_, Restraint::kKeepAll); count > 0) {
      report.warnings.push_back(
          fmt::format("{} of the edges were left as they are, with their tolerances, since otherwise {}",
                      count, kNewFault));
    }
    guard_.report(report.warnings);
    return report;
  }

  TopoDS_Shape shape_;
  bool splines_;
  InterferenceGuard guard_;
  Options options_;
  int threads_;
  DistinctEdges edges_;
  std::vector<NamedFace> faces_;
  std::vector<const NamedFace*> surface_faces_;  ///< The first face of each free-form surface.
  SurfaceRepairs surfaces_;
  std::unordered_map<const Geom_Surface*, std::vector<std::size_t>> users_;
  std::unordered_map<const TopoDS_TShape*, std::vector<std::size_t>> at_vertex_;
  std::vector<Restraint> restraints_;
  std::vector<EdgeRepair> repairs_;
  std::map<const TopoDS_TShape*, Restraint> part_restraints_;
  ToleranceChanges vertex_changes_;
};

/// Splits, and makes the tolerances of the pieces true. A valid face whose pieces are not stays whole.
/// Nothing if there is nothing to split.
std::optional<HealedShape> split_and_heal(const TopoDS_Shape& shape, const CleanOptions& options,
                                          const Message_ProgressRange& progress) {
  Message_ProgressScope scope(progress, nullptr, 1);
  for (FaceSet whole;;) {
    const Successor split = split_creases(shape, whole);
    const TopoDS_Shape pieces = split(shape);
    if (pieces.IsSame(shape)) return {};
    HealedShape healed = Healer(pieces, options, {}, false).run(scope.Next());
    healed.successor = [split, finish = healed.successor, pieces](const TopoDS_Shape& old) {
      return finish(split(old));
    };
    const std::size_t known = whole.size();
    for (const NamedFace& face : distinct_faces(shape, {})) {
      if (is_c0(face.face) && !is_valid(healed.successor(face.face)) && is_valid(face.face))
        whole.insert(face.face.TShape().get());
    }
    if (whole.size() == known) return healed;
  }
}

/// Adds what a later pass did about gaps. What is still wide or unproven is as that pass found it.
void add_gap_repairs(const Report& later, Report& report) {
  const auto sum = [](const ToleranceChanges& a, const ToleranceChanges& b) {
    return ToleranceChanges{a.lowered + b.lowered, a.raised + b.raised};
  };
  const GapRepairs& first = report.gaps.value();
  const GapRepairs& second = later.gaps.value();
  report.gaps = GapRepairs{first.pcurves + second.pcurves, second.wide, second.unproven,
                           sum(first.edges, second.edges), sum(first.vertices, second.vertices)};
  for (const std::string& warning : later.warnings) {
    if (std::ranges::count(report.warnings, warning) == 0) report.warnings.push_back(warning);
  }
}

ShapeResult result_of(const TopoDS_Shape& shape, HealedShape& healed) {
  return {healed.successor(shape), history_of(shape, healed.successor), std::move(healed.report)};
}

}  // namespace

HealedShape heal_shape(const TopoDS_Shape& shape, const CleanOptions& options, const Provenance& source,
                       const Message_ProgressRange& progress, bool guarded) {
  Message_ProgressScope scope(progress, nullptr, options.split_creases ? 2 : 1);
  HealedShape healed = Healer(shape, options, source).run(scope.Next(), guarded);
  if (!options.split_creases) return healed;
  const TopoDS_Shape smooth = healed.successor(shape);
  CleanOptions fixed = options;
  fixed.curve.tolerance = healed.report.tolerance;
  fixed.scale_tolerance = false;
  const std::optional<HealedShape> split = split_and_heal(smooth, fixed, scope.Next());
  if (split) {
    healed.successor = [first = healed.successor, second = split->successor,
                        smooth](const TopoDS_Shape& old) { return second(first(old)); };
    add_gap_repairs(split->report, healed.report);
  }
  note_splitting(shape, healed.successor(shape), healed.report);
  return healed;
}

ShapeResult heal(const TopoDS_Shape& shape, const CleanOptions& options,
                 const Message_ProgressRange& progress) {
  HealedShape healed = heal_shape(shape, options, {}, progress);
  return result_of(shape, healed);
}

ShapeResult heal(const Handle(TDocStd_Document) & document, const CleanOptions& options,
                 const Message_ProgressRange& progress) {
  const TopoDS_Shape before = free_shapes(document);
  HealedShape healed = heal_shape(before, options, {part_names(document)}, progress);
  ShapeResult result = result_of(before, healed);
  update_shapes(document, healed.successor);
  return result;
}

}  // namespace reparam::occt
