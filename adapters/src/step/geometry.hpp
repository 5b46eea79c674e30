// Points, curves and surfaces of a STEP file (ISO 10303-42), in the file's own units. Each function throws
// Error for a record that is broken.
#pragma once

#include <optional>

#include "geometry/chart.hpp"
#include "step/contexts.hpp"

namespace reparam::occt::step {

/// Also gives the number of its coordinates.
Point read_point(const Records& records, Index record, int* dimension = nullptr);

bool is_spline_curve(const Records& records, Index record);

/// The parameters of a spline curve or surface, in the order of a simple record: the name, those of the
/// general kind, those of the knots if it lists any, and the weights if it has any.
struct SplineRecord {
  SplineRecord(const Records& records, Index record, std::string_view kind);

  Value name;
  Value general;
  Value knots;
  std::optional<Value> weights;
};

Curve read_spline(const Records& records, Index record);

/// Its surface is null for a kind that is not known.
Chart read_chart(const Records& records, Index surface, const Context& context);

/// What lies within `range` of a curve in a surface's parameters. Nothing for a kind that is not known.
std::optional<StandIn> read_pcurve(const Records& records, Index curve, Interval range, double error);

}  // namespace reparam::occt::step
