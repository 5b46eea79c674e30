// What a repair makes of the curves and the surfaces of a source.
#pragma once

#include <memory>
#include <span>

#include "analytic/form_surface.hpp"
#include "gap/gap.hpp"
#include "repair/source.hpp"

namespace reparam::occt {

struct SurfaceRepair {
  Handle(Geom_Surface) surface = {};  ///< Null if it stays as it is.
  SurfaceMap map = {};
  SurfaceReport report = {};
  std::optional<FormSurface> form = {};  ///< If it is an analytic one, for which no such map holds.

  [[nodiscard]] bool changed() const { return !surface.IsNull(); }
  /// Takes the change back.
  void decline(Diagnostic reason);
};

struct FaceRepair {
  EdgeOnFace face;
  bool new_pcurve = false;
  std::optional<Gap> gap = {};  ///< Once it is known.
};

struct EdgeRepair {
  /// For a spline that a step has looked at, whether or not it changed. In the curve's own unit.
  std::optional<Result> spline = {};
  bool spared = false;  ///< It was left as it is to avoid harm, and `force` would change it.
  /// The new spline may have other tangents at its ends.
  bool turns_ends = false;
  /// Its new curve is a line or a circle. `spline` then only runs along that, and its map only pairs the
  /// ends.
  bool analytic = false;
  bool vanishes = false;  ///< It is a degenerate edge that its new surface has no use for.

  // These two are empty until a step has asked for the faces.
  EdgeCurve curve = {};
  std::vector<FaceRepair> faces = {};

  double gap_growth = 0;   ///< At most, by the change of its curve and its surfaces.
  bool from_feet = false;  ///< A pcurve that followed that change has left its old trace.
  double trace_move = 0;   ///< Of the pcurves that are its master, at most.
  int closed_gaps = 0;     ///< Pcurves that were out of step, and have been fitted anew.
  int open_gaps = 0;       ///< Those that could be, if the model had a place for the new ones.

  /// What its file has to declare for an importer to keep its pcurves. Zero if it declares enough.
  double uncertainty = 0;

  // Only an edge of a shape has a tolerance.
  std::optional<double> tolerance = {};
  bool fits_vertices = false;    ///< Their tolerances are to be made true as well.
  bool lowers_vertices = false;  ///< That includes lowering them.

  Diagnostic warning = {};

  [[nodiscard]] bool changes_curve() const { return spline && spline->certificate.changed(); }
  /// The widest of the gaps that are known.
  [[nodiscard]] std::optional<Gap> gap() const;
};

/// By their places in the inventory. A repair that is made anew has a new address.
struct Changes {
  std::map<std::size_t, std::shared_ptr<const SurfaceRepair>> surfaces = {};
  std::map<std::size_t, std::shared_ptr<const EdgeRepair>> curves = {};

  [[nodiscard]] bool empty() const { return surfaces.empty() && curves.empty(); }
};

/// What each uncertainty that is too small has to be raised to, by the entity that declares it.
std::map<EntityId, double> raised_uncertainties(const Inventory& inventory, const Changes& changes);

/// The curves whose repairs are not the same in both.
std::set<std::size_t> differing_curves(const Changes& first, const Changes& second);

/// The curve as it is, with the reason.
Result skipped(const Curve& curve, Diagnostic reason);

/// Whether a map of a spline's parameter is more than the identity with a writer's rounding. `knots` are the
/// spline's.
bool moves_parameter(const ParameterMap& map, std::span<const double> knots);

}  // namespace reparam::occt
