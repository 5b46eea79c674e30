// Fits a row of stretches, which meet at corners, in the one degree that needs the fewest poles.
#pragma once

#include <memory>

#include "fit/stretch.hpp"
#include "proof/fault.hpp"
#include "reparam/options.hpp"

namespace reparam::detail {

/// From a spline's x to the result's parameter.
using Placing = std::function<double(double)>;

/// Continues a clamped curve with a spline that starts at its end, or starts one.
void append(const Spline& spline, const Vec& origin, const Placing& placed, Curve::Data& curve);
void append(std::span<const Anchor> more, const Placing& placed, std::vector<Anchor>& anchors);

class Fitter {
 public:
  explicit Fitter(const Options& options);

  /// Adds the next stretch, whose range of x is to become `range` in the results.
  void add(std::vector<Member> members, double resolution, Interval range);

  /// Searches for the degree and the knots.
  void search();

  /// Fits again where a member's proof failed. False if that changed nothing for want of budget.
  bool refine(std::span<const std::vector<Fault>> faults);

  /// Whether the samples say that every stretch meets its goals.
  [[nodiscard]] bool good() const;
  [[nodiscard]] std::size_t spans() const;

  [[nodiscard]] Curve::Data curve(std::size_t member, int dimension) const;
  [[nodiscard]] std::vector<Anchor> anchors(std::size_t member) const;

  /// The largest distance from a sample.
  [[nodiscard]] double distance(std::size_t member) const;

 private:
  bool try_lines();
  bool try_without_knots(int degree);
  void try_rival(int degree);
  [[nodiscard]] Placing placing(std::size_t stretch) const;

  int lowest_degree_;
  int highest_degree_;
  std::size_t max_spans_;
  std::unique_ptr<LeastSquares> solver_ = std::make_unique<LeastSquares>();
  std::vector<Stretch> stretches_;
  std::vector<Interval> ranges_;
  std::vector<Solution> solutions_;
  std::size_t refinements_ = 0;
};

}  // namespace reparam::detail
