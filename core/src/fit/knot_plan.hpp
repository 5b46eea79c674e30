// Where the knots of the next fit go, judging by the errors of the last.
//
// The error of a span of width h goes like h^order. So a span with error e, in units of the tolerance, asks
// for e^(1 / order) spans: its demand. Knots at equal steps of the summed demand level the errors (de Boor).
#pragma once

#include <vector>

#include "fit/least_squares.hpp"

namespace reparam::detail {

class KnotPlan {
 public:
  explicit KnotPlan(const Fit& fit);

  /// Of the fit, and so of the splines for which the demand holds.
  [[nodiscard]] int degree() const { return degree_; }

  /// How many spans would just meet the tolerance.
  [[nodiscard]] double demand() const { return summed_.back(); }

  /// The breaks of so many spans with level errors.
  [[nodiscard]] std::vector<double> levelled(std::size_t spans) const;

  /// The same breaks as before, but with more around each span that failed.
  [[nodiscard]] std::vector<double> mended() const;

 private:
  /// Appends the ends of `count` spans that replace those from `first` up to `last`.
  void spread(std::size_t first, std::size_t last, std::size_t count, std::vector<double>& out) const;

  int degree_;
  std::vector<double> breaks_;
  std::vector<double> errors_;
  std::vector<double> summed_;
};

/// The breaks without spans under `shortest`, and with more where a span is far longer than its neighbour.
std::vector<double> graded(const std::vector<double>& breaks, double shortest);

}  // namespace reparam::detail
