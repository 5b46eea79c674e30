// Distances by a search that trusts no map of the library.
#pragma once

#include <functional>
#include <vector>

#include "reparam/curve.hpp"

namespace reparam::fuzz {

double apart(const Point& a, const Point& b);

/// A curve, or a line of constant parameter on a surface, as a polygon from which nearest points are sought.
class SampledPath {
 public:
  /// The path is smooth between its knots. Those outside the domain do not count.
  SampledPath(std::function<Point(double)> path, const std::vector<double>& knots, Interval domain);
  explicit SampledPath(const Curve& curve);

  /// The largest distance from a few points of the curve, its ends among them.
  [[nodiscard]] double distance_from(const Curve& curve) const;

 private:
  [[nodiscard]] double distance_from(const Point& point) const;
  [[nodiscard]] double least_in(Interval range, const Point& point) const;

  std::function<Point(double)> path_;
  std::vector<double> parameters_;
  std::vector<Point> points_;
};

}  // namespace reparam::fuzz
