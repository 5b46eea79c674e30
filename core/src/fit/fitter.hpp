// Fits a row of stretches, which meet at corners, in the one degree that needs the fewest poles.
#pragma once

#include <memory>

#include "fit/stretch.hpp"
#include "proof/deviation.hpp"
#include "reparam/options.hpp"

namespace reparam::detail {

class Fitter {
 public:
  explicit Fitter(const Options& options);

  /// Adds the next stretch, whose range of x is to become `range` in the result.
  void add(Samples samples, Goal goal, double resolution, Interval range);

  /// Searches for the degree and the knots.
  void search();

  /// Fits again where a proof failed. False if that changed nothing for want of budget.
  bool refine(std::span<const Fault> faults);

  /// Whether the samples say that every stretch meets its goal.
  [[nodiscard]] bool good() const;

  [[nodiscard]] Curve::Data curve(int dimension) const;
  [[nodiscard]] std::vector<Anchor> anchors() const;

  /// The largest distance from a sample.
  [[nodiscard]] double distance() const;

 private:
  using Solutions = std::vector<Solution>;

  bool try_lines();
  bool try_without_knots(int degree);
  void try_rival(int degree);
  [[nodiscard]] double placed(std::size_t stretch, double x) const;

  int lowest_degree_;
  int highest_degree_;
  std::size_t max_spans_;
  std::unique_ptr<LeastSquares> solver_ = std::make_unique<LeastSquares>();
  std::vector<Stretch> stretches_;
  std::vector<Interval> ranges_;
  Solutions solutions_;
  std::size_t refinements_ = 0;
};

}  // namespace reparam::detail
