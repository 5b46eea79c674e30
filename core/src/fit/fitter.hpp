// Fits a row of smooth segments, which meet at corners, in the one degree that needs the fewest poles.
//
// A segment has a `FitProblem` for each of the curves that share the knots. `problem` below is that curve's
// index.
#pragma once

#include <memory>

#include "fit/knot_search.hpp"
#include "proof/fault.hpp"
#include "reparam/options.hpp"

namespace reparam::detail {

/// From a spline's x to the result's parameter.
using Placing = std::function<double(double)>;

/// Continues a clamped curve with a spline that starts at its end, or starts one.
void append(const Spline& spline, const Vec& origin, const Placing& placed, Curve::Data& curve);
void append(std::span<const ParameterPair> more, const Placing& placed, std::vector<ParameterPair>& pairs);

class Fitter {
 public:
  explicit Fitter(const Options& options);

  /// Adds the next segment, whose range of x is to become `range` in the results.
  void add(std::vector<FitProblem> problems, double resolution, Interval range);

  /// Keeps straight segments from becoming a result of degree 1.
  void forbid_polyline() { polyline_allowed_ = false; }

  /// Searches for the degree and the knots.
  void search();

  /// Fits again where a problem's proof failed. False if that changed nothing for want of budget.
  bool refine(std::span<const std::vector<Fault>> faults);

  /// Whether the samples say that every segment meets its constraints.
  [[nodiscard]] bool good() const;
  [[nodiscard]] std::size_t spans() const;

  [[nodiscard]] Curve::Data curve(std::size_t problem, int dimension) const;
  [[nodiscard]] std::vector<ParameterPair> pairs(std::size_t problem) const;

  /// The largest distance from a sample.
  [[nodiscard]] double distance(std::size_t problem) const;

 private:
  bool try_lines();
  /// Fits with as few knots as the ends allow, in rising degrees. If none is good, it keeps the last fits of
  /// at most `guide_degree`, or else the first, for `try_with_knots` to start from.
  bool try_without_knots(int guide_degree);
  /// Searches for each segment's knots, and keeps the fits even if they are not good.
  bool try_with_knots(int degree);
  /// Replaces good fits by ones of another degree, if those have fewer poles.
  bool try_for_fewer_poles(int degree);
  [[nodiscard]] Placing placing(std::size_t segment) const;

  int lowest_degree_;
  int highest_degree_;
  std::size_t max_spans_;
  std::unique_ptr<LeastSquares> solver_ = std::make_unique<LeastSquares>();
  std::vector<KnotSearch> searches_;
  std::vector<Interval> ranges_;
  std::vector<Solution> solutions_;
  std::size_t refinements_ = 0;
  bool polyline_allowed_ = true;
};

}  // namespace reparam::detail
