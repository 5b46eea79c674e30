// What OCCT's importers will make of an edge of an edited file. It is a forecast from samples, not a bound.
//
// Where a file has no pcurve, they interpolate one through a few foot points. They also do so where its own is
// further from the curve than twice its uncertainty, and then keep whichever is closer at those very points.
// So even a good pcurve is replaced by one that may swing widely between them.
#pragma once

#include "geometry/pcurve.hpp"

namespace reparam::occt {

/// The widest gap after import, in millimetres. `pcurve` is the file's, or null.
double importer_gap(const BareFace& face, const Curve& curve, const Curve* pcurve, double uncertainty);

/// Whether a pcurve with this gap is safe from being replaced by one that is worse by `margin`. Much quicker
/// than the forecast, and false in case of doubt.
bool survives_import(const Pcurve& pcurve, double gap, double uncertainty, double margin);

}  // namespace reparam::occt
