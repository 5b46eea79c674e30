#include "profiles.hpp"

namespace reparam::fuzz {

Curve kinked_profile(Choices& choose) {
  constexpr double kRadius = 15;  // More than the 12 legs of a profile can stray.
  const int spans = choose.whole(1, 4);
  const bool rational = choose.one_in(3);
  Curve::Data data = {.degree = choose.whole(1, 3), .knots = {0}, .poles = {{kRadius, 0, 0}}};
  double slope = choose.between(-1, 1);
  for (int span = 0; span < spans; ++span) {
    data.knots.insert(data.knots.end(), data.degree,
                      span == 0 ? 0 : (span + choose.between(-0.4, 0.4)) / spans);
    for (int leg = 0; leg < data.degree; ++leg) {
      const bool at_knot = leg == 0;
      slope = at_knot && !choose.one_in(4) ? std::clamp(slope + choose.flaw(0.1), -1.0, 1.0)
                                           : choose.between(-1, 1);
      const bool stops = at_knot && data.degree > 1 && choose.one_in(12);
      const double rise = stops ? 0 : choose.between(0.25, 1);
      data.poles.push_back({data.poles.back()[0] + slope * rise, 0, data.poles.back()[2] + rise});
    }
  }
  data.knots.insert(data.knots.end(), data.degree + 1, 1.0);
  data.weights.resize(rational ? data.poles.size() : 0);
  for (double& weight : data.weights) weight = choose.between(0.5, 1.5);
  return Curve(std::move(data));
}

double x_at(const Curve& profile, double z) {
  constexpr int kHalvings = 50;  // Down to roundoff.
  Interval range = profile.domain();
  for (int i = 0; i < kHalvings; ++i) {
    const double middle = (range.lower + range.upper) / 2;
    (profile.point(middle)[2] < z ? range.lower : range.upper) = middle;
  }
  return profile.point(range.lower)[0];
}

Surface translational_surface(const Curve& along_z, const Curve& along_y) {
  Surface::Data data = {{along_z.degree(), along_y.degree()}, {along_z.knots(), along_y.knots()}};
  for (std::size_t i = 0; i < along_z.poles().size(); ++i) {
    for (std::size_t j = 0; j < along_y.poles().size(); ++j) {
      const Point& a = along_z.poles()[i];
      const Point& b = along_y.poles()[j];
      data.poles.push_back({a[0] + b[0], b[2], a[2]});
      data.weights.push_back(along_z.weight(i) * along_y.weight(j));
    }
  }
  return Surface(std::move(data));
}

}  // namespace reparam::fuzz
