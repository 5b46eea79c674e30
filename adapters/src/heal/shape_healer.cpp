// A surface and all pcurves on it change as one, or not at all. OCCT's check of a face also looks at how its
// boundary closes in the surface's parameters, within the tolerances. So a face that stops being valid gets
// its tolerances back first, and then its geometry.
#include "heal/shape_healer.hpp"

#include <fmt/core.h>

#include <BRep_TFace.hxx>
#include <BRep_TVertex.hxx>
#include <BRep_Tool.hxx>
#include <Message_ProgressScope.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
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
  Healer(const TopoDS_Shape& shape, const CleanOptions& options, const Provenance& source)
      : options_(options.curve),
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

  HealedShape run(const Message_ProgressRange& progress) {
    Message_ProgressScope scope(progress, "Healing", 4);
    Stopwatch watch;
    Times seconds;
    repair_surfaces(scope.Next());
    seconds.curves = watch.lap();
    std::set<std::size_t> open;
    for (std::size_t i = 0; i < repairs_.size(); ++i) open.insert(open.end(), i);
    std::shared_ptr<Rebuild> rebuild;
    do {
      repair_edges(open, scope.Next(2));
      seconds.pcurves += watch.lap();
      rebuild = assemble();
      open = restrain(broken_faces(*rebuild, open, scope.Next()));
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
        naming({"it cannot be mended", ""}, [&] { repair = repair_surface(surface, options); });
      } catch (const Error& error) {
        repair.decline(error.what());
      }
      repair.report.id = surface_faces_[i]->id;
      repair.report.deviation *= units.at(surface.get());
    });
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
        naming(edges_.names[i],
               [&] { repairs_[i] = repair_edge(edges_.edges[i], surfaces_, options_, restraints_[i]); });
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
    for (std::size_t i = 0; i < repairs_.size(); ++i) {
      const TopoDS_Edge& edge = edges_.edges[i].edge;
      const EdgeRepair& repair = repairs_[i];
      const bool moved = repair.curve && repair.curve->certificate.changed();
      if (!repair.fresh.IsNull())
        rebuild->replace(edge, repair.fresh->EmptyCopy(), moved ? &repair.curve->certificate : nullptr);
      if (repair.tolerance != BRep_Tool::Tolerance(edge))
        rebuild->set_tolerance(edge.TShape().get(), repair.tolerance);
      vertices.add(edge, repair.fresh.IsNull() ? edge.TShape() : repair.fresh, repair.tolerance,
                   repair.gap && restraints_[i] == Restraint::kNone);
    }
    vertex_changes_ = {};
    for (const auto& [vertex, need] : vertices.all()) {
      const double declared = dynamic_cast<const BRep_TVertex*>(vertex)->Tolerance();
      const double tolerance = true_tolerance(declared, std::max(need.tolerance, need.reach),
                                              std::max(need.tolerance, kGapMargin * need.reach),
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

  /// The edges at a face's vertices, whose tolerances it shares.
  [[nodiscard]] std::set<std::size_t> edges_around(const TopoDS_Face& face) const {
    std::set<std::size_t> found;
    for (TopExp_Explorer corners(face, TopAbs_VERTEX); corners.More(); corners.Next()) {
      if (const auto known = at_vertex_.find(corners.Current().TShape().get()); known != at_vertex_.end())
        found.insert(known->second.begin(), known->second.end());
    }
    return found;
  }

  /// Among the faces that the edges touch. Raising tolerances alone breaks none.
  std::vector<TopoDS_Face> broken_faces(Rebuild& rebuild, const std::set<std::size_t>& edges,
                                        const Message_ProgressRange& progress) const {
    std::vector<TopoDS_Shape> suspects;
    for (const NamedFace& face : faces_) {
      if (std::ranges::any_of(edges_around(face.face), [&](std::size_t i) { return edges.contains(i); }))
        suspects.push_back(face.face);
    }
    std::vector<TopoDS_Face> broken;
    for (const TopoDS_Shape& face : faces_made_invalid(suspects, rebuild, threads_, progress))
      broken.push_back(TopoDS::Face(face));
    return broken;
  }

  /// Returns the edges that have to be mended again.
  std::set<std::size_t> restrain(const std::vector<TopoDS_Face>& broken) {
    std::set<std::size_t> open;
    for (const TopoDS_Face& face : broken) {
      const bool first = failed_.insert(face.TShape().get()).second;
      const Restraint restraint = first ? Restraint::kKeepTolerance : Restraint::kKeepGeometry;
      for (TopExp_Explorer edges(face, TopAbs_EDGE); edges.More(); edges.Next()) {
        const std::size_t i = edges_.index.at(edges.Current().TShape().get());
        if (restraints_[i] < restraint) open.insert(i);
        restraints_[i] = std::max(restraints_[i], restraint);
      }
      if (!first) withdraw(surface_of(face).get(), "OCCT would find its face invalid", open);
      // Its edges may all be restrained already, and it still has to be looked at again.
      if (first) open.merge(edges_around(face));
    }
    return open;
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
      gaps.pcurves += repair.rebuilt_pcurves;
      gaps.wide += repair.gap > options_.tolerance ? 1 : 0;
      gaps.unproven += repair.proven ? 0 : 1;
      count(BRep_Tool::Tolerance(edges_.edges[i].edge), repair.tolerance, gaps.edges);
    }
    return report;
  }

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
  std::set<const TopoDS_TShape*> failed_;
  ToleranceChanges vertex_changes_;
};

ShapeResult result_of(const TopoDS_Shape& shape, HealedShape& healed) {
  return {healed.successor(shape), history_of(shape, healed.successor), std::move(healed.report)};
}

}  // namespace

HealedShape heal_shape(const TopoDS_Shape& shape, const CleanOptions& options, const Provenance& source,
                       const Message_ProgressRange& progress) {
  Message_ProgressScope scope(progress, nullptr, options.split_creases ? 2 : 1);
  HealedShape healed = Healer(shape, options, source).run(scope.Next());
  if (!options.split_creases) return healed;
  const TopoDS_Shape smooth = healed.successor(shape);
  const std::optional<Splitting> splitting = split_creases(smooth);
  if (!splitting) return healed;
  // The pieces are new edges, whose tolerances OCCT has only guessed.
  const TopoDS_Shape pieces = splitting->successor(smooth);
  CleanOptions rest = options;
  rest.curve.simplify = false;
  const HealedShape finished = Healer(pieces, rest, {}).run(scope.Next());
  healed.successor = [first = healed.successor, second = splitting->successor, third = finished.successor,
                      smooth, pieces](const TopoDS_Shape& old) { return third(second(first(old))); };
  note_splitting(*splitting, healed.report);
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
