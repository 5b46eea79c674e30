// A part of a curve, by knot insertion in extended precision: the new poles are off by one rounding only.
#include <fmt/core.h>

#include <cmath>
#include <vector>

#include "algebra/extended.hpp"
#include "algebra/vec.hpp"
#include "curve/de_boor.hpp"
#include "curve/periodic.hpp"

namespace reparam {
namespace {

using Real = detail::Extended;
using Pole = detail::BasicVec<Real>;

Curve clamped_part(const Curve& curve, Interval range) {
  const int p = curve.degree();
  const std::size_t first = detail::find_span(curve, range.lower) - p;
  const std::size_t last = detail::find_span(curve, range.upper, true);
  std::vector<Real> knots(&curve.knots()[first], &curve.knots()[last + p + 1] + 1);
  std::vector<Pole> poles;
  for (std::size_t i = first; i <= last; ++i) {
    const Point& pole = curve.poles()[i];
    poles.push_back((curve.rational() ? curve.weight(i) : 1.0) * Pole{pole[0], pole[1], pole[2], 1});
  }
  const std::size_t tail = poles.size() - 1 - p;
  detail::clamp_start<Real>(p, &knots[1], poles.data(), range.lower);
  detail::clamp_end<Real>(p, &knots[tail + 1], &poles[tail], range.upper);
  knots.front() = range.lower;
  knots.back() = range.upper;

  Curve::Data data = {.dimension = curve.dimension(), .degree = p};
  data.knots.reserve(knots.size());
  for (const Real& knot : knots) data.knots.push_back(static_cast<double>(knot));
  for (const Pole& pole : poles) {
    data.poles.push_back({static_cast<double>(pole.x / pole.w), static_cast<double>(pole.y / pole.w),
                          static_cast<double>(pole.z / pole.w)});
    if (curve.rational()) data.weights.push_back(static_cast<double>(pole.w));
  }
  return Curve(std::move(data));
}

}  // namespace

Curve Curve::segment(Interval range) const {
  if (!std::isfinite(range.width()) || range.width() <= 0) {
    throw Error(fmt::format("the range from {} to {} is empty or not finite", range.lower, range.upper));
  }
  const bool inside = range.lower >= domain().lower && range.upper <= domain().upper;
  return periodic() && !inside ? clamped_part(detail::unrolled(*this, range), range)
                               : clamped_part(*this, range);
}

}  // namespace reparam
