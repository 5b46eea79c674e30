#include "geometry/knots.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace reparam::occt {

DistinctKnots distinct(const std::vector<double>& knots) {
  DistinctKnots found;
  for (const double knot : knots) {
    if (found.values.empty() || found.values.back() != knot) {
      found.values.push_back(knot);
      found.multiplicities.push_back(0);
    }
    ++found.multiplicities.back();
  }
  return found;
}

std::vector<double> c0_knots(const Curve& curve) {
  const std::vector<double>& knots = curve.knots();
  std::vector<double> found;
  for (std::size_t i = 0; i + curve.degree() <= knots.size(); ++i) {
    const bool inner = knots[i] > curve.domain().lower && knots[i] < curve.domain().upper;
    if (inner && knots[i] == knots[i + curve.degree() - 1]) found.push_back(knots[i]);
  }
  return found;
}

Curve curve_with_knots(Curve::Data data, const std::vector<double>& knots,
                       const std::vector<double>& multiplicities, bool periodic) {
  if (knots.size() != multiplicities.size()) {
    throw Error(
        fmt::format("there are {} knots, but {} multiplicities", knots.size(), multiplicities.size()));
  }
  for (std::size_t i = 0; i < knots.size(); ++i) {
    const double count = multiplicities[i];
    if (!(count >= 1 && count <= 2 * Curve::kMaxDegree) || count != std::floor(count)) {
      throw Error(fmt::format("the multiplicity of knot {} is {}", i + 1, count));
    }
    data.knots.insert(data.knots.end(), static_cast<std::size_t>(count), knots[i]);
  }
  if (!periodic || data.degree < 1 || data.degree > Curve::kMaxDegree || knots.size() < 2)
    return Curve(std::move(data));

  const auto count = static_cast<std::ptrdiff_t>(data.poles.size());
  const auto seam = static_cast<std::ptrdiff_t>(multiplicities.front());
  if (std::ssize(data.knots) != count + seam || multiplicities.back() != multiplicities.front() ||
      seam > data.degree) {
    throw Error(fmt::format("the multiplicities do not match the {} poles of a periodic curve", count));
  }
  const std::vector<double> period = std::exchange(data.knots, {});
  const std::ptrdiff_t extra = data.degree + 1 - seam;
  for (std::ptrdiff_t i = -extra; i < count + seam + extra; ++i) {
    const std::ptrdiff_t within = i >= 0 && i < count + seam ? i : (i % count + count) % count;
    const std::ptrdiff_t turns = (i - within) / count;
    data.knots.push_back(period[within] + static_cast<double>(turns) * (knots.back() - knots.front()));
  }
  const bool weighted = std::ssize(data.weights) == count;
  for (std::ptrdiff_t i = 0; i < extra; ++i) {
    data.poles.push_back(data.poles[i]);
    if (weighted) data.weights.push_back(data.weights[i]);
  }
  return Curve(std::move(data));
}

Curve rescaled(const Curve& curve, double from, double to) {
  const Interval domain = curve.domain();
  if (domain == Interval{from, to}) return curve;
  Curve::Data data = curve.data();
  for (double& knot : data.knots) knot = std::lerp(from, to, (knot - domain.lower) / domain.width());
  if (to < from) {
    std::ranges::reverse(data.knots);
    std::ranges::reverse(data.poles);
    std::ranges::reverse(data.weights);
  }
  return Curve(std::move(data));
}

}  // namespace reparam::occt
