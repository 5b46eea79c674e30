// The gap between a curve and its pcurve at samples. They steer searches and compare imports, and prove
// nothing.
#pragma once

#include <Geom2dAdaptor_Curve.hxx>
#include <GeomAdaptor_Curve.hxx>
#include <GeomAdaptor_Surface.hxx>

#include "geometry/edge_on_face.hpp"

namespace reparam::occt {

/// STEP and IGES store no tolerances. OCCT's importers measure an edge's gap at the ends of so many equal
/// steps of its range, and give it the largest, times the margin, as its tolerance.
inline constexpr int kImporterSteps = 22;
inline constexpr double kImporterMargin = 1.00001;

/// Lengths are in millimetres. The face is not bare.
class GapSampler {
 public:
  GapSampler(const Handle(Geom_Curve) & curve, const EdgeOnFace& face);

  /// From the curve to the surface.
  [[nodiscard]] gp_Vec miss(double t) const;

  /// The largest gap where an importer measures it.
  [[nodiscard]] double seen() const;

  /// The largest gap anywhere, to about eight digits. One that is well below `floor` is found less closely.
  [[nodiscard]] double peak(double floor = 0) const;

 private:
  [[nodiscard]] std::vector<double> places() const;
  [[nodiscard]] double summit(Interval around) const;

  EdgeOnFace face_;
  GeomAdaptor_Curve curve_;
  Geom2dAdaptor_Curve pcurve_;
  GeomAdaptor_Surface surface_;
};

/// The gap of an edge over its faces, as an importer sees it and as it is.
struct SeenGap {
  double seen = 0;
  double peak = 0;

  void add(const SeenGap& face) { *this = {std::max(seen, face.seen), std::max(peak, face.peak)}; }
  void add(const GapSampler& face) { add({face.seen(), face.peak()}); }

  /// Whether the tolerance that an importer takes from it is true, as OCCT's Boolean check demands.
  [[nodiscard]] bool is_covered() const;
};

}  // namespace reparam::occt
