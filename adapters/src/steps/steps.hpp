// The steps of repair, each in a file of its name, and the lists of them that `clean` and `heal` are. A step
// knows no format.
#pragma once

#include "repair/pipeline.hpp"

namespace reparam::occt {

/// Of the tolerance: what `heal` lets a surface move, and a curve. A gap may grow by both.
inline constexpr double kSurfaceShare = 0.5;
inline constexpr double kCurveShare = 1 - kSurfaceShare;

/// Gives a spline an even speed, no further than the model allows without harm.
bool even_speed(Edge& edge);

/// Makes each free-form surface C1 wherever it has no crease.
std::vector<SurfaceRepair> smooth_surfaces(const Workpiece& work, const Message_ProgressRange& progress);

/// Replaces each free-form surface that is a plane, a cylinder, a sphere, a cone or a torus by that.
std::vector<SurfaceRepair> analytic_surfaces(const Workpiece& work, const Message_ProgressRange& progress);

/// Replaces a spline that is a line or a circle by that.
bool analytic_curve(Edge& edge);

/// Removes the needless C0 knots of a spline, and its points of zero speed.
bool smooth_curve(Edge& edge);

/// Fits pcurves anew that are out of step with their curve.
bool close_gaps(Edge& edge);

/// Has an importer find the true tolerance of an edge of a file.
bool show_gap(Edge& edge);

/// These two have an edge of a shape declare the gap that it has, and no more.
bool raise_tolerance(Edge& edge);
bool lower_tolerance(Edge& edge);

inline Recipe cleaning() { return {Scope::kSplines, nullptr, {{even_speed}}}; }

inline Recipe healing() {
  return {Scope::kAll,
          smooth_surfaces,
          {{smooth_curve}, {close_gaps}, {show_gap}, {raise_tolerance, true}, {lower_tolerance}}};
}

/// These two come before healing, for a shape and for a file.
inline Recipe analytic_shape() {
  return {Scope::kAll,
          analytic_surfaces,
          {{analytic_curve}, {close_gaps}, {raise_tolerance, true}, {lower_tolerance}}};
}
inline Recipe analytic_file() { return {Scope::kAll, analytic_surfaces, {{analytic_curve}}}; }

/// For the pieces of split faces, whose new edges may need all that an old one does.
inline Recipe healing_edges() { return {Scope::kAll, nullptr, healing().edge_steps}; }

/// For a file whose curves and surfaces have been healed.
inline Recipe healing_gaps() { return {Scope::kAll, nullptr, {{close_gaps}, {show_gap}}}; }

/// For a file that has been written from a sound shape.
inline Recipe showing_gaps() { return {Scope::kAll, nullptr, {{show_gap}}}; }

// What the steps would find, for `inspect`.

Survey inspect_speeds(const Inventory& inventory, const CleanOptions& options,
                      const Message_ProgressRange& progress);

/// Whether it is analytic in disguise. The tolerance is in its own unit.
bool is_disguised(const UsedSurface& used, double tolerance);
bool is_disguised(const Curve& spline, double tolerance);

/// Its C0 knots and creases, without a name.
SurfaceSurvey survey_surface(const Handle(Geom_Surface) & surface, const Options& options);

}  // namespace reparam::occt
