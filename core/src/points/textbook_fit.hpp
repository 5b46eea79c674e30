// Interpolation and least squares with parameters and knots that follow fixed rules.
#pragma once

#include <optional>

#include "reparam/points.hpp"

namespace reparam::detail {

class TextbookFit {
 public:
  /// The points are more than the degree, and must outlive it.
  TextbookFit(std::span<const Point> points, const PointOptions& options);

  /// Throws Error for a singular system.
  [[nodiscard]] PointFit with_poles(std::size_t poles) const;
  /// The nearest fit that was found, if none is within the tolerance.
  [[nodiscard]] PointFit to_tolerance() const;
  /// Takes the points as poles.
  [[nodiscard]] PointFit as_poles() const;

 private:
  [[nodiscard]] std::size_t size() const { return points_.size(); }
  Curve::Data knotted(std::size_t poles, KnotRule rule, Diagnostic& note) const;
  [[nodiscard]] std::optional<PointFit> attempt(std::size_t poles, KnotRule rule) const;
  [[nodiscard]] std::vector<double> nearest_to_poles(const Curve& curve) const;

  std::span<const Point> points_;
  PointOptions options_;
  std::vector<double> parameters_;
};

}  // namespace reparam::detail
