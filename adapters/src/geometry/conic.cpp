// With L_ij the signed distance from the line through points i and j, the conics through four points are
// L_01 L_23 = k L_02 L_13. A fifth point fixes k, and all others must then lie on that conic.
#include "geometry/conic.hpp"

#include <algorithm>
#include <cmath>
#include <gp_Vec.hxx>

#include "geometry/transform.hpp"

namespace reparam::occt {

bool is_conic(const Curve& curve) {
  constexpr double kOfSize = 1e-8;  // Weights of nine digits put a circle off by less.
  constexpr double kFlat = 1e-5;    // The sine of a turn below which the five points fix no conic.
  if (!curve.rational() || curve.degree() < 2) return false;
  const Interval domain = curve.domain();
  const auto at = [&](double share) {
    return to_pnt(curve.point(std::lerp(domain.lower, domain.upper, share)));
  };
  const std::array<gp_Pnt, 5> points = {at(0), at(0.2), at(0.6), at(0.8), at(0.4)};
  const gp_Vec first(points[0], points[1]);
  const gp_Vec second(points[0], points[2]);
  const gp_Vec normal = first.Crossed(second);
  if (!(normal.Magnitude() > kFlat * first.Magnitude() * second.Magnitude())) return false;
  const gp_XYZ up = normal.XYZ() / normal.Magnitude();
  const auto across = [&](int i, int j) { return up.Crossed(points[j].XYZ() - points[i].XYZ()); };
  const auto line = [&](int i, int j, const gp_Pnt& p) {
    return across(i, j).Dot(p.XYZ() - points[i].XYZ());
  };
  const double k =
      line(0, 1, points[4]) * line(2, 3, points[4]) / (line(0, 2, points[4]) * line(1, 3, points[4]));
  const double reach = kOfSize * (first.Magnitude() + second.Magnitude());
  const std::size_t steps = 4 * curve.poles().size() + 1;
  for (std::size_t step = 1; step <= steps; ++step) {
    const gp_Pnt p = at(static_cast<double>(step) / static_cast<double>(steps));
    const double value = line(0, 1, p) * line(2, 3, p) - k * line(0, 2, p) * line(1, 3, p);
    const gp_XYZ gradient = across(0, 1) * line(2, 3, p) + across(2, 3) * line(0, 1, p) -
                            (across(0, 2) * line(1, 3, p) + across(1, 3) * line(0, 2, p)) * k;
    if (!(std::abs(value) <= reach * gradient.Modulus()) ||
        std::abs(up.Dot(p.XYZ() - points[0].XYZ())) > reach)
      return false;
  }
  return true;
}

}  // namespace reparam::occt
