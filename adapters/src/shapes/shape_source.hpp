// The edges and faces of a shape as a source for a repair, and the shape with the changes in it.
#pragma once

#include "repair/changes.hpp"
#include "shapes/edges.hpp"
#include "shapes/plain_curves.hpp"
#include "shapes/rebuild.hpp"

namespace reparam::occt {

class ShapeSource final : public Source {
 public:
  /// Edges for which `left_out` holds are not listed. Throws Error for a null shape or a broken curve.
  ShapeSource(const TopoDS_Shape& whole, const CleanOptions& options, const Provenance& provenance,
              Scope scope, const std::function<bool(const TopoDS_Edge&)>& left_out = {});

  EdgeGeometry geometry(std::size_t curve) override;
  [[nodiscard]] Diagnostic objection(std::size_t curve, const Curve& spline) const override;

  /// `vertices` counts the tolerances that are made true.
  [[nodiscard]] Rebuild rebuilt(const Changes& changes, ToleranceChanges& vertices) const;

  /// Adds what has become of edges that had no curve in space.
  void add_to(Report& report, const Changes& changes) const;

  /// Its place in the inventory, if it is free-form.
  [[nodiscard]] std::optional<std::size_t> surface_of(const TopoDS_Face& face) const;

  const TopoDS_Shape shape;
  const DistinctEdges edges;  ///< As in the inventory.
  const std::vector<NamedFace> faces;

 private:
  [[nodiscard]] std::optional<std::size_t> index_of(const Handle(Geom_Surface) & surface) const;
  [[nodiscard]] std::pair<EdgeCurve, TopLoc_Location> curve_of(std::size_t edge) const;
  void add_surfaces(bool analytic);
  void add_curve(std::size_t edge, Scope scope);
  /// Without its vertices. Null if no more than its tolerance changes.
  [[nodiscard]] Handle(BRep_TEdge) new_edge(std::size_t edge, const Changes& changes) const;

  double tolerance_;
  std::unordered_map<const Geom_Surface*, std::size_t> surface_index_;
  std::map<std::size_t, MissingCurve> traced_;  ///< For the edges that have only pcurves.
};

}  // namespace reparam::occt
