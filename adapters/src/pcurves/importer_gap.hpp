// What OCCT's importers will make of an edge of an edited file. It is a forecast from samples, not a bound.
//
// Where a file has no pcurve, they interpolate one through a few foot points. They also do so where its own
// is further from the curve than twice its uncertainty, and then keep whichever is closer at those very
// points. So even a good pcurve is replaced by one that may swing widely between them.
#pragma once

#include <algorithm>

#include "geometry/pcurve.hpp"

namespace reparam::occt {

/// The gap of a pcurve in millimetres: at the places where an importer measures it for the edge's tolerance,
/// and at many more.
struct SeenGap {
  double seen = 0;
  double widest = 0;

  /// Whether that tolerance would pass OCCT's Boolean check.
  [[nodiscard]] bool is_covered() const;
  /// For another face of the same edge.
  void add(const SeenGap& other) { *this = {std::max(seen, other.seen), std::max(widest, other.widest)}; }
};

SeenGap seen_gap(const Pcurve& pcurve, const Curve& curve);

/// The widest gap after import, in millimetres. `pcurve` is the file's, or null.
double importer_gap(const BareFace& face, const Curve& curve, const Curve* pcurve, double uncertainty);

/// Whether a pcurve with this gap is safe from being replaced by one that is worse by `margin`. Much quicker
/// than the forecast, and false in case of doubt.
bool survives_import(const Pcurve& pcurve, double gap, double uncertainty, double margin);

}  // namespace reparam::occt
