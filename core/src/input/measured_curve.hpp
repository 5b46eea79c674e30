// An input curve with what has been measured about it, for all stages to share.
#pragma once

#include <optional>

#include "curve/piecewise_bezier.hpp"
#include "measure/features.hpp"
#include "measure/length_table.hpp"
#include "reparam/options.hpp"
#include "reparam/result.hpp"

namespace reparam::detail {

/// Up to this degree there is always room for the scalar factor that makes a rational curve's knots C1.
inline constexpr int kMaxDegreeForC1 = Curve::kMaxDegree - 2;

/// Whether the options ask for an exact method whose results have no needless C0 knots.
inline bool exact_and_c1(const Options& options) {
  return options.continuity > 0 && is_exact(options.method) && options.method != Method::kLinear &&
         options.method != Method::kMoebiusC0;
}

/// Where a curve is not smooth or stops: its corners, cusps, points of zero speed and folds, and its seam.
struct Singularities {
  Features features;
  std::vector<Joint> corners;
  double resolution = 0;  ///< A detail that is smaller counts as a point.
  bool closed = false;
  bool smooth_seam = false;
};

class MeasuredCurve {
 public:
  /// Throws Error if an option is bad, or the tolerance is below roundoff. The curve must outlive the
  /// input.
  MeasuredCurve(const Curve& curve, const Options& options);
  MeasuredCurve(const MeasuredCurve&) = delete;
  MeasuredCurve& operator=(const MeasuredCurve&) = delete;
  ~MeasuredCurve() = default;

  [[nodiscard]] const Curve& curve() const { return *curve_; }
  [[nodiscard]] const Options& options() const { return options_; }
  [[nodiscard]] const PiecewiseBezier& path() const { return path_; }
  [[nodiscard]] const LengthTable& lengths() const { return lengths_; }
  [[nodiscard]] Length length() const { return lengths_.total(); }

  /// The finest detail that a result follows, and the shortest span that it may use for that.
  [[nodiscard]] double resolution() const { return resolution_; }
  [[nodiscard]] double shortest_span() const { return shortest_span_; }

  /// The largest detail that a result may drop.
  [[nodiscard]] double largest_detail() const;

  /// Whether the whole curve counts as a point.
  [[nodiscard]] bool degenerate() const;

  /// Not for a degenerate curve. The first form sees every detail down to the resolution, and no folds.
  [[nodiscard]] Singularities singularities() const { return singularities(resolution_, 0); }
  [[nodiscard]] Singularities singularities(double resolution, double fold_size) const;

  /// The inner knots of full multiplicity, and those of them that are not at a corner.
  [[nodiscard]] std::vector<double> c0_knots() const;
  [[nodiscard]] std::vector<double> needless_c0_knots(const Singularities& singularities) const;

  /// Bounds on speed over mean speed, tight enough to compare with the speed tolerance.
  [[nodiscard]] Interval speed() const;

  /// The same, if the options' target is met and no C0 knot is needless.
  [[nodiscard]] std::optional<Interval> speed_if_good() const;

  /// A bound on how far the parameter is from the arc length, as a share of the whole. Not for a degenerate
  /// curve.
  [[nodiscard]] double length_error() const;

  /// The input as its own result.
  [[nodiscard]] Result kept(Status status, Diagnostic reason, Interval speed) const;

 private:
  const Curve* curve_;
  Options options_;
  PiecewiseBezier path_;
  LengthTable lengths_;
  double resolution_;
  double shortest_span_;
};

/// How near to the truth speed bounds are brought: within what `EvenSpeed::kShare` leaves of the tolerance.
inline double speed_precision(const Options& options) { return 0.01 * options.speed_tolerance; }

}  // namespace reparam::detail
