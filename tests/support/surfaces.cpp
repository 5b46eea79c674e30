#include "support/surfaces.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "support/cases.hpp"

namespace support {
namespace {

using oracle::Real;
using reparam::Curve;
using reparam::Point;
using reparam::Surface;

std::size_t count_along(const Surface::Data& data, int direction) {
  return data.knots[direction].size() - data.degrees[direction] - 1;
}

/// The basis functions that are not zero at a parameter.
struct Basis {
  std::size_t first;
  std::vector<Real> values = {1};

  Basis(const Surface::Data& data, int direction, Real t) {
    const std::vector<double>& knots = data.knots[direction];
    const auto p = static_cast<std::size_t>(data.degrees[direction]);
    const double end = knots[count_along(data, direction)];
    std::size_t k = p;
    while (knots[k + 1] <= t && knots[k + 1] < end) ++k;
    first = k - p;
    for (std::size_t degree = 1; degree <= p; ++degree) {
      std::vector<Real> next(degree + 1, 0);
      for (std::size_t i = 0; i < degree; ++i) {
        const Real low = knots[k + 1 + i - degree];
        const Real high = knots[k + 1 + i];
        next[i] += values[i] * (high - t) / (high - low);
        next[i + 1] += values[i] * (t - low) / (high - low);
      }
      values = std::move(next);
    }
  }
};

oracle::Vector blend(const Surface::Data& data, const Basis& u, const Basis& v) {
  const std::size_t stride = count_along(data, 1);
  Real x = 0;
  Real y = 0;
  Real z = 0;
  Real total = 0;
  for (std::size_t i = 0; i < u.values.size(); ++i) {
    for (std::size_t j = 0; j < v.values.size(); ++j) {
      const std::size_t index = (u.first + i) * stride + v.first + j;
      const Real share = u.values[i] * v.values[j] * (data.weights.empty() ? 1 : data.weights[index]);
      x += share * data.poles[index][0];
      y += share * data.poles[index][1];
      z += share * data.poles[index][2];
      total += share;
    }
  }
  return {x / total, y / total, z / total};
}

/// For each sample of a direction, the bases of the input and of the result.
std::vector<std::array<Basis, 2>> paired_bases(const Surface& input, const reparam::SurfaceResult& result,
                                               int direction, int per_span) {
  const reparam::ParameterMap& map = result.maps[direction];
  std::vector<double> breaks = input.data().knots[direction];
  for (double& t : breaks) t = std::clamp(t, map.domain().lower, map.domain().upper);
  for (const double s : result.surface.data().knots[direction]) breaks.push_back(map.inverse(s));
  std::ranges::sort(breaks);
  std::vector<std::array<Basis, 2>> bases;
  const auto add = [&](double t) {
    bases.push_back(
        {Basis(input.data(), direction, t), Basis(result.surface.data(), direction, map.forward(t))});
  };
  for (std::size_t i = 1; i < breaks.size(); ++i) {
    for (int k = 0; k < per_span && breaks[i - 1] < breaks[i]; ++k)
      add(std::lerp(breaks[i - 1], breaks[i], 1.0 * k / per_span));
  }
  add(breaks.back());
  return bases;
}

/// The same numbers on every platform.
class Dice {
 public:
  explicit Dice(std::uint64_t seed) : engine_(seed) {}
  double between(double low, double high) { return std::lerp(low, high, std::ldexp(engine_() >> 11, -53)); }
  int below(int count) { return static_cast<int>(engine_() % count); }

 private:
  std::mt19937_64 engine_;
};

Surface wavy_sheet(Dice& dice, double scale) {
  Surface::Data data;
  for (const int direction : {0, 1}) {
    const int p = data.degrees[direction] = 1 + dice.below(5);
    std::vector<double>& knots = data.knots[direction];
    knots.assign(p + 1, dice.between(-3, 3));
    for (int spans = p == 1 ? 1 : 1 + dice.below(3); spans > 0; --spans)
      knots.push_back(knots.back() + dice.between(0.2, 2));
    knots.insert(knots.end(), p, double{knots.back()});
  }
  const bool rational = dice.below(4) > 0;
  const double away = dice.below(4) == 0 ? 1e3 : 0;
  const double weight = std::pow(10, dice.between(-9, 9));
  for (std::size_t i = 0; i < count_along(data, 0); ++i) {
    for (std::size_t j = 0; j < count_along(data, 1); ++j) {
      data.poles.push_back({scale * (away + static_cast<double>(i) + dice.between(-0.2, 0.2)),
                            scale * (static_cast<double>(j) + dice.between(-0.2, 0.2)),
                            scale * dice.between(-0.5, 0.5)});
      if (rational) data.weights.push_back(weight * dice.between(0.5, 2));
    }
  }
  return Surface(std::move(data));
}

// On a piece that is one Bézier span, multiplying weight i by r^i is a Möbius change of parameter. The same r
// in all rows keeps the surface, and makes both its speed and the slope of its weights jump.
Surface disguised(const Surface& surface, Dice& dice) {
  const int p = surface.data().degrees[0];
  std::vector<double> places;
  const reparam::Interval domain = surface.domain(0);
  const bool every_knot = dice.below(2) == 0;
  for (const double knot : surface.data().knots[0]) {
    if (every_knot && knot > domain.lower && knot < domain.upper) places.insert(places.end(), p - 1, knot);
  }
  for (int count = dice.below(3); count > 0; --count)
    places.insert(places.end(), p, dice.between(domain.lower, domain.upper));
  Surface::Data data = refined(surface, places).data();
  const std::size_t stride = count_along(data, 1);
  const std::vector<double> old = data.knots[0];
  double slope = 1;
  for (std::size_t k = p + 1; k < old.size(); ++k) {
    if (old[k] > old[k - 1] && old[k - 1] == old[k - p] && dice.below(2) == 0) slope = dice.between(0.3, 3);
    data.knots[0][k] = data.knots[0][k - 1] + slope * (old[k] - old[k - 1]);
  }
  if (!every_knot || dice.below(3) == 0) return Surface(std::move(data));
  data.weights.resize(data.poles.size(), 1);
  double factor = 1;
  double ratio = 1;
  for (std::size_t i = 1; i < count_along(data, 0); ++i) {
    if ((i - 1) % p == 0) ratio = std::exp(dice.between(-0.7, 0.7));
    factor *= ratio;
    for (std::size_t j = 0; j < stride; ++j) data.weights[i * stride + j] *= factor;
  }
  return Surface(std::move(data));
}

Surface random_surface(std::uint64_t seed, double& scale, double& tolerance, bool& exact) {
  Dice dice(seed);
  scale = std::pow(10, dice.between(-3, 5));
  tolerance = scale * std::pow(10, dice.between(-6, -3));
  Surface::Data data = wavy_sheet(dice, scale).data();
  if (dice.below(6) == 0) std::fill_n(data.poles.begin(), count_along(data, 1), Point(data.poles.front()));
  data = transposed(disguised(transposed(disguised(Surface(std::move(data)), dice)), dice)).data();
  const int harm = dice.below(6);
  exact = harm > 2;
  const double grain = scale * std::pow(10, -5 - dice.below(8));
  for (Point& pole : data.poles) {
    for (double& value : pole) value = harm < 2 ? grain * std::round(value / grain) : value;
  }
  if (harm == 2)
    data.poles[dice.below(static_cast<int>(data.poles.size()))][2] +=
        scale * std::pow(10, dice.between(-4, 0));
  return Surface(std::move(data));
}

}  // namespace

Surface extruded(const Curve& curve, const Point& by) {
  Surface::Data data = {{curve.degree(), 1}, {curve.knots(), {0, 0, 1, 1}}};
  for (std::size_t i = 0; i < curve.poles().size(); ++i) {
    const Point& pole = curve.poles()[i];
    data.poles.insert(data.poles.end(), {pole, {pole[0] + by[0], pole[1] + by[1], pole[2] + by[2]}});
    if (curve.rational()) data.weights.insert(data.weights.end(), 2, curve.weight(i));
  }
  return Surface(std::move(data));
}

Surface revolved(const Curve& profile, const Curve& unit_circle) {
  Surface::Data data = {{profile.degree(), unit_circle.degree()}, {profile.knots(), unit_circle.knots()}};
  for (std::size_t i = 0; i < profile.poles().size(); ++i) {
    const Point& pole = profile.poles()[i];
    for (std::size_t j = 0; j < unit_circle.poles().size(); ++j) {
      data.poles.push_back(
          {pole[0] * unit_circle.poles()[j][0], pole[1], pole[0] * unit_circle.poles()[j][1]});
      data.weights.push_back(profile.weight(i) * unit_circle.weight(j));
    }
  }
  return Surface(std::move(data));
}

Surface transposed(const Surface& surface) {
  const Surface::Data& old = surface.data();
  Surface::Data data = {{old.degrees[1], old.degrees[0]}, {old.knots[1], old.knots[0]}};
  for (std::size_t j = 0; j < count_along(old, 1); ++j) {
    for (std::size_t index = j; index < old.poles.size(); index += count_along(old, 1)) {
      data.poles.push_back(old.poles[index]);
      if (!old.weights.empty()) data.weights.push_back(old.weights[index]);
    }
  }
  return Surface(std::move(data));
}

Surface refined(const Surface& surface, const std::vector<double>& places) {
  const Surface::Data old = transposed(surface).data();
  const auto length = static_cast<std::ptrdiff_t>(count_along(old, 1));
  Surface::Data data = {old.degrees, old.knots};
  for (std::ptrdiff_t start = 0; start < std::ssize(old.poles); start += length) {
    Curve::Data row = {
        3, old.degrees[1], old.knots[1], {old.poles.begin() + start, old.poles.begin() + start + length}};
    if (!old.weights.empty())
      row.weights.assign(old.weights.begin() + start, old.weights.begin() + start + length);
    const Curve finer = refined(Curve(row), places);
    data.knots[1] = finer.knots();
    data.poles.insert(data.poles.end(), finer.poles().begin(), finer.poles().end());
    for (std::size_t i = 0; i < finer.poles().size() && !old.weights.empty(); ++i)
      data.weights.push_back(finer.data().weights.empty() ? row.weights.front() : finer.weight(i));
  }
  return transposed(Surface(std::move(data)));
}

RandomSurface::RandomSurface(std::uint64_t seed) : surface(random_surface(seed, scale, tolerance, exact)) {}

oracle::Vector oracle_point(const Surface& surface, Real u, Real v) {
  return blend(surface.data(), Basis(surface.data(), 0, u), Basis(surface.data(), 1, v));
}

double measured_deviation(const Surface& input, const reparam::SurfaceResult& result, int per_span) {
  const auto in_v = paired_bases(input, result, 1, per_span);
  Real worst = 0;
  for (const auto& u : paired_bases(input, result, 0, per_span)) {
    for (const auto& v : in_v) {
      worst = oracle::worse(
          worst, oracle::distance(blend(input.data(), u[0], v[0]), blend(result.surface.data(), u[1], v[1])));
    }
  }
  return static_cast<double>(worst);
}

std::string false_claims(const Surface& input, const reparam::SurfaceResult& result, double tolerance) {
  std::string faults;
  const auto claim = [&](bool holds, const std::string& what) { faults += holds ? "" : what + "\n"; };
  const double found = measured_deviation(input, result);
  claim(found <= result.deviation,
        fmt::format("the deviation is {}, above its bound {}", found, result.deviation));
  claim(result.deviation <= tolerance, fmt::format("the bound {} is above {}", result.deviation, tolerance));
  claim(result.changed() || result.surface == input, "it has changed in silence");
  bool c0 = false;
  for (const int direction : {0, 1}) {
    const reparam::Interval domain = input.domain(direction);
    claim(result.surface.domain(direction) == domain, "the domain has changed");
    claim(result.maps[direction].domain() == domain && result.maps[direction].range() == domain,
          "a map is off the domain");
    claim(result.surface.periodic(direction) == input.periodic(direction), "its periodicity has changed");
    const std::vector<double>& knots = result.surface.data().knots[direction];
    for (const double knot : knots) {
      c0 = c0 || (knot > domain.lower && knot < domain.upper &&
                  std::ranges::count(knots, knot) >= result.surface.data().degrees[direction]);
    }
  }
  claim(c0 != result.reason.empty(), "it needs a reason if and only if a C0 knot stays");
  claim(!c0 || result.status != reparam::Status::kImproved, "it is called improved, but is C0");
  return faults;
}

}  // namespace support
