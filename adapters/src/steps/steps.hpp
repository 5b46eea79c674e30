// The steps of repair, each in a file of its name, and the lists of them that `clean` and `heal` are. A step
// knows no format.
#pragma once

#include "repair/pipeline.hpp"

namespace reparam::occt {

/// Gives a spline an even speed, no further than the model allows without harm.
bool even_speed(Edge& edge);

/// Makes a free-form surface C1 wherever it has no crease.
SurfaceRepair smooth_surface(const Workpiece& work, std::size_t surface);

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
          smooth_surface,
          {{smooth_curve}, {close_gaps}, {show_gap}, {raise_tolerance, true}, {lower_tolerance}}};
}

/// For the pieces of split faces, whose new edges may need all that an old one does.
inline Recipe healing_edges() { return {Scope::kAll, nullptr, healing().edge_steps}; }

/// For a file whose curves and surfaces have been healed.
inline Recipe healing_gaps() { return {Scope::kAll, nullptr, {{close_gaps}, {show_gap}}}; }

/// For a file that has been written from a sound shape.
inline Recipe showing_gaps() { return {Scope::kAll, nullptr, {{show_gap}}}; }

// What the steps would find, for `inspect`.

Survey inspect_speeds(const Inventory& inventory, const CleanOptions& options,
                      const Message_ProgressRange& progress);

/// Its C0 knots and creases, without a name.
SurfaceSurvey survey_surface(const Handle(Geom_Surface) & surface, const Options& options);

}  // namespace reparam::occt
