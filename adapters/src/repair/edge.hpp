// One curve with its pcurves, as a step of repair sees it. Nothing in the model is changed in place, so
// threads can work on the edges of one model. Lengths are in the unit of the tolerance.
#pragma once

#include "pcurves/follow.hpp"
#include "repair/workpiece.hpp"

namespace reparam::occt {

/// Thrown past the steps when a pcurve cannot follow its surface, which then has to stay as it is.
struct BlockedSurface {
  std::size_t surface;
  Diagnostic cause;
};

/// A step may work on a copy, and assign that back if it likes the outcome.
class Edge {
 public:
  /// The workpiece must outlive this.
  Edge(const Workpiece& work, std::size_t index) : work_(&work), index_(index) {
    repair.trace_move = source().trace_move;
    repair.gap_growth = source().gap_growth;
  }

  [[nodiscard]] const SourceCurve& source() const { return work_->inventory.curves[index_]; }
  [[nodiscard]] const CleanOptions& options() const { return work_->options; }
  [[nodiscard]] double tolerance() const { return work_->tolerance; }

  /// The curve and the faces as the model has them. Reading those takes time, so ask only when it matters.
  /// Null if they cannot be read.
  [[nodiscard]] const EdgeGeometry* input() const { return work_->geometry(index_); }
  [[nodiscard]] const Diagnostic& why_unreadable() const { return work_->why_unreadable(index_); }

  /// The faces as they are by now: on their new surfaces, and with the pcurves of earlier steps. None if they
  /// cannot be read. `repair.curve` goes with them.
  const std::vector<FaceRepair>& faces();
  /// The curve as it is by now, or a spline close to it. For an edge of a file whose faces can be read.
  [[nodiscard]] const Curve& spline() const {
    return repair.changes_curve() ? repair.spline->curve : input()->spline.value();
  }
  /// To a face that is not bare.
  Gap gap(std::size_t face);
  /// To all such faces. None if there is none, or the edge has no curve.
  std::optional<Gap> widest_gap();
  [[nodiscard]] bool on_changed_surface() const;
  /// Those of its faces that are analytic or are to be, in the curve's coordinates.
  [[nodiscard]] std::vector<Form> forms_of_faces() const;
  /// The most that one of its surfaces has moved.
  [[nodiscard]] double surface_move() const;

  /// Why the model cannot take this result for the curve, whatever becomes of its pcurves. Nothing if it can.
  [[nodiscard]] Diagnostic objection(const Result& result) const;

  /// Gives the edge a new curve, and has its pcurves follow. `method` is the one that has refitted it, if it
  /// was, and `analytic` is the line or the circle that it runs along, if it is to be that. This has to be
  /// the edge's first change. Throws Error if a pcurve cannot follow.
  void replace_curve(Result result, const Allowance& allowance, const std::optional<Options>& method = {},
                     const Handle(Geom_Curve) & analytic = {});
  /// Says why the curve stays as it is. It is `spared` if `force` would change it.
  void keep_curve(Diagnostic reason, bool spared = false);

  void put_pcurve(std::size_t face, NewPcurve pcurve);
  /// Gives the bare faces their first pcurves, where the model has a place for one and one is found. Returns
  /// how many.
  int add_pcurves(const Allowance& allowance);

  EdgeRepair repair;
  double pcurve_seconds = 0;  ///< Spent on having pcurves follow.

 private:
  [[nodiscard]] FaceRepair followed(const EdgeOnFace& old, EdgeChange change, const Allowance& allowance,
                                    EdgeRepair& outcome) const;
  [[nodiscard]] FaceRepair on_form(const EdgeOnFace& old, const EdgeChange& change,
                                   const Allowance& allowance, EdgeRepair& outcome) const;
  [[nodiscard]] const SurfaceRepair* changed_surface(const EdgeOnFace& face) const;
  [[nodiscard]] std::pair<EdgeOnFace, FootPolygon> feet_on(EdgeOnFace face) const;
  void follow_surfaces();

  const Workpiece* work_;
  std::size_t index_;
  bool refitted_ = false;
};

}  // namespace reparam::occt
