// The C0 knots of one of OCCT's surfaces, and its smooth parts between them. The parts keep its parameters
// and its poles, so they are the same surface exactly.
#pragma once

#include <Geom_Surface.hxx>
#include <array>
#include <gp_XY.hxx>
#include <vector>

#include "reparam/curve.hpp"

namespace reparam::occt {

class Creases {
 public:
  /// Only a spline, and a surface that sweeps one, has any.
  explicit Creases(const Handle(Geom_Surface) & surface);

  [[nodiscard]] bool empty() const { return knots_[0].empty() && knots_[1].empty(); }

  /// The values of u (0) or v (1) within a range at which there is one, rising.
  [[nodiscard]] std::vector<double> within(int direction, Interval range) const;

  /// The smooth part that has a point.
  [[nodiscard]] Handle(Geom_Surface) part_at(const gp_XY& uv) const;

 private:
  void note(int direction, const Curve& row);
  /// Between the creases on either side of a value. It has no end where there is none.
  [[nodiscard]] Interval around(int direction, double value) const;

  Handle(Geom_Surface) surface_;
  std::array<std::vector<double>, 2> knots_;  ///< Those of one period, where it is periodic.
  std::array<double, 2> periods_ = {};        ///< Zero where it is not.
};

}  // namespace reparam::occt
