// Makes the sections of a loft correspond, on one degree and one knot vector.
#pragma once

#include <limits>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "reparam/options.hpp"
#include "reparam/result.hpp"

namespace reparam {

/// What points of equal parameter have in common.
enum class MatchBy {
  kArcLength,  ///< The share of the length between corresponding corners and pins.
  kClosest,    ///< They are closest points of neighbouring sections, as far as a smooth rising map allows.
  kAxis,       ///< The share of the extent along an axis, between corresponding turning points.
  kRadial,     ///< The angle about a centre, in each section's plane.
};

struct Section {
  std::string name;
  /// A curve of zero length is a point, which may be the first or the last section.
  Curve curve;
  /// The nearest point of the curve to each gets the same parameter in all sections. For arc length and
  /// closest points.
  std::vector<Point> pins = {};
  /// How far the curve already is from what it stands for. It counts against the tolerance.
  double slack = 0;
  /// Closed curves inside it, which give a loft inner walls.
  std::vector<Section> holes = {};
};

/// A section of several curves, each starting within `gap` of where the one before it ends. Throws Error at a
/// wider gap.
[[nodiscard]] REPARAM_API Section joined(std::string name, std::span<const Curve> curves, double gap);

struct MatchOptions {
  /// The method is `kSmooth` or an exact one.
  Options curve = {.domain = Domain::kUnit};
  MatchBy by = MatchBy::kArcLength;
  Point axis = {1, 0, 0};
  /// Projected into each section's plane. Without it, each section's centroid.
  std::optional<Point> centre = {};
  /// Pins the point of each section that lies furthest in each of these directions, such as a leading edge.
  std::vector<Point> extremes = {};
};

struct MatchedSection {
  /// Its certificate is about `aligned`.
  Result result;
  /// The input: perhaps reversed over the same domain, and if it is closed, started elsewhere.
  Curve aligned;
  bool reversed = false;
};

struct Matching {
  std::vector<MatchedSection> sections = {};
  /// The parameters of the ends, and between them those at which some section has a corner. By arc length
  /// and closest points, the end of a line or a circular arc counts as one.
  std::vector<double> corners = {};
  std::vector<double> pins = {};
  /// Proven. By axis: how far a coordinate is from the one wanted. Radially: the largest angle between
  /// neighbours, in radians. The other rules do not measure it, and leave it NaN.
  double mismatch = std::numeric_limits<double>::quiet_NaN();
  /// The longest line between neighbours at equal parameters, at samples.
  double longest_ruling = 0;
  /// Where those lines cross, or the sections double back.
  std::vector<std::string> warnings = {};
  /// The messages above, as data.
  std::vector<Diagnostic> warning_data = {};
};

/// Time and memory of a refit are linear in the number of sections. Throws Error, which names the section and
/// the place, if the sections cannot be matched by that rule.
[[nodiscard]] REPARAM_API Matching match(std::span<const Section> sections, const MatchOptions& options = {});

}  // namespace reparam
