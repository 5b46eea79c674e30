// The NURBS value type.
//
// Notation used throughout: a curve c(t) of degree p has n poles P_i, weights w_i and n + p + 1 knots. Its
// domain runs from knot p to knot n, counting from zero.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "reparam/error.hpp"

namespace reparam {

/// Cartesian coordinates. Those past a curve's dimension are zero.
using Point = std::array<double, 3>;

struct Interval {
  double lower = 0;
  double upper = 0;

  [[nodiscard]] double width() const { return upper - lower; }
  bool operator==(const Interval&) const = default;
};

/// A scalar NURBS function, or a NURBS curve in the plane or in space. Valid from construction on.
class REPARAM_API Curve {
 public:
  static constexpr int kMaxDegree = 25;
  static constexpr std::size_t kMaxPoles = 2'000'000;

  struct Data {
    int dimension = 3;
    int degree = 0;
    std::vector<double> knots = {};  ///< The full knot vector, clamped or not.
    std::vector<Point> poles = {};
    std::vector<double> weights = {};  ///< One for each pole, or none.

    bool operator==(const Data&) const = default;
  };

  /// Throws Error unless the data describe a continuous curve with finite numbers and positive weights.
  explicit Curve(Data data);

  [[nodiscard]] const Data& data() const { return data_; }
  [[nodiscard]] int dimension() const { return data_.dimension; }
  [[nodiscard]] int degree() const { return data_.degree; }
  [[nodiscard]] const std::vector<double>& knots() const { return data_.knots; }
  [[nodiscard]] const std::vector<Point>& poles() const { return data_.poles; }
  [[nodiscard]] double weight(std::size_t i) const { return data_.weights.empty() ? 1.0 : data_.weights[i]; }
  [[nodiscard]] Interval domain() const { return {knots()[degree()], knots()[poles().size()]}; }

  /// Whether the weights differ from one another.
  [[nodiscard]] bool rational() const { return rational_; }

  /// Whether the curve is unclamped and its knot intervals, poles and weights wrap around.
  [[nodiscard]] bool periodic() const { return period_poles_ > 0; }

  /// The number of poles, counting those that a periodic curve repeats once.
  [[nodiscard]] std::size_t distinct_poles() const { return periodic() ? period_poles_ : poles().size(); }

  /// c(t) and c'(t), from the right at a knot. Outside the domain, the first or last span is extended.
  [[nodiscard]] Point point(double t) const;
  [[nodiscard]] Point derivative(double t) const;

  /// The same curve on `range`, clamped. On a periodic curve the range may lie anywhere and cross the seam.
  [[nodiscard]] Curve segment(Interval range) const;

  bool operator==(const Curve&) const = default;

 private:
  Data data_;
  bool rational_ = false;
  std::size_t period_poles_ = 0;
};

}  // namespace reparam
