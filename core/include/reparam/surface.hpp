// The NURBS surface value type. Direction 0 is u, and direction 1 is v; each follows the notation of a curve.
#pragma once

#include "reparam/curve.hpp"

namespace reparam {

/// A tensor product NURBS surface in space. Valid from construction on.
class REPARAM_API Surface {
 public:
  static constexpr std::size_t kMaxPoles = 4'000'000;

  struct Data {
    std::array<int, 2> degrees = {};
    std::array<std::vector<double>, 2> knots = {};  ///< The full knot vectors, clamped or not.
    std::vector<Point> poles = {};                  ///< v runs fastest.
    std::vector<double> weights = {};               ///< One for each pole, or none.

    bool operator==(const Data&) const = default;
  };

  /// Throws Error unless every row and every column of poles makes a `Curve`.
  explicit Surface(Data data);

  [[nodiscard]] const Data& data() const { return data_; }

  /// Throws Error for a direction other than 0 and 1, and so does `periodic`.
  [[nodiscard]] Interval domain(int direction) const;

  /// Whether that direction is unclamped and its knot intervals, poles and weights wrap around.
  [[nodiscard]] bool periodic(int direction) const;

  /// Whether the weights differ from one another.
  [[nodiscard]] bool rational() const { return rational_; }

  /// The number of poles, counting those that a periodic surface repeats once.
  [[nodiscard]] std::size_t distinct_poles() const { return distinct_poles_; }

  /// Outside the domain, the outermost patches are extended.
  [[nodiscard]] Point point(double u, double v) const;

  bool operator==(const Surface&) const = default;

 private:
  Data data_;
  bool rational_ = false;
  std::array<bool, 2> periodic_ = {true, true};
  std::size_t distinct_poles_ = 1;
};

}  // namespace reparam
