#include "support/cases.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <nlohmann/json.hpp>

namespace support {

using reparam::Curve;
using reparam::Point;

namespace {

int dimension_of(const std::vector<Point>& poles) {
  return std::ranges::any_of(poles, [](const Point& pole) { return pole[2] != 0; }) ? 3 : 2;
}

}  // namespace

std::vector<Case> cases(const std::string& file) {
  const nlohmann::json root = nlohmann::json::parse(std::ifstream(REPARAM_TEST_DATA "/" + file + ".json"));
  std::vector<Case> found;
  for (const nlohmann::json& entry : root.at("curves")) {
    Curve::Data data = {static_cast<int>(entry.at("poles")[0].size()), entry.at("degree"), entry.at("knots")};
    for (const nlohmann::json& pole : entry.at("poles"))
      std::copy(pole.begin(), pole.end(), data.poles.emplace_back().begin());
    data.weights = entry.value("weights", std::vector<double>{});
    found.push_back(
        {entry.value("name", file), Curve(std::move(data)), entry.value("reference_length", 0.0)});
  }
  return found;
}

Curve hard_curve(const std::string& name) {
  for (const Case& known : cases("hard_curves")) {
    if (known.name == name) return known.curve;
  }
  throw std::out_of_range(name);
}

Curve bezier(const std::vector<Point>& poles, const std::vector<double>& weights) {
  std::vector<double> knots(poles.size(), 0.0);
  knots.resize(2 * poles.size(), 1.0);
  return Curve({dimension_of(poles), static_cast<int>(poles.size()) - 1, knots, poles, weights});
}

Curve scalar(const std::vector<double>& values, const std::vector<double>& weights) {
  std::vector<Point> poles(values.size());
  std::ranges::transform(values, poles.begin(), [](double value) { return Point{value, 0, 0}; });
  Curve::Data data = bezier(poles, weights).data();
  data.dimension = 1;
  return Curve(std::move(data));
}

Curve polyline(const std::vector<Point>& corners) {
  std::vector<double> knots = {0};
  for (std::size_t i = 0; i < corners.size(); ++i) knots.push_back(static_cast<double>(i));
  knots.push_back(knots.back());
  return Curve({dimension_of(corners), 1, knots, corners});
}

Curve arc(double radius, double from, double to, double z) {
  const int spans = static_cast<int>(std::ceil(std::abs(to - from) / 1.6));
  const double half = (to - from) / (2 * spans);
  Curve::Data data = {3, 2, {0}};
  for (int i = 0; i <= 2 * spans; ++i) {
    const double weight = i % 2 == 0 ? 1 : std::cos(half);
    data.poles.push_back(
        {radius * std::cos(from + i * half) / weight, radius * std::sin(from + i * half) / weight, z});
    data.weights.push_back(weight);
    if (i % 2 == 0) data.knots.insert(data.knots.end(), 2, 0.5 * i);
  }
  data.knots.push_back(spans);
  return Curve(std::move(data));
}

Curve moved(const Curve& curve, const Point& by, double scale) {
  Curve::Data data = curve.data();
  for (Point& pole : data.poles)
    pole = {scale * pole[0] + by[0], scale * pole[1] + by[1], scale * pole[2] + by[2]};
  if (by[2] != 0) data.dimension = 3;
  return Curve(std::move(data));
}

Curve with_weights_times(const Curve& curve, double factor) {
  Curve::Data data = curve.data();
  data.weights.resize(data.poles.size(), 1);
  for (double& weight : data.weights) weight *= factor;
  return Curve(std::move(data));
}

Curve with_knots_moved(const Curve& curve, double by, double scale) {
  Curve::Data data = curve.data();
  for (double& knot : data.knots) knot = scale * knot + by;
  return Curve(std::move(data));
}

// Boehm's knot insertion.
Curve refined(const Curve& curve, const std::vector<double>& places) {
  Curve::Data data = curve.data();
  data.weights.resize(data.poles.size(), 1);
  for (const double t : places) {
    const std::ptrdiff_t k = std::ranges::upper_bound(data.knots, t) - data.knots.begin() - 1;
    data.poles.insert(data.poles.begin() + k, Point(data.poles[k]));
    data.weights.insert(data.weights.begin() + k, double{data.weights[k]});
    for (std::ptrdiff_t i = k; i > k - data.degree; --i) {
      const double share = (t - data.knots[i]) / (data.knots[i + data.degree] - data.knots[i]);
      const double own = share * data.weights[i];
      const double other = (1 - share) * data.weights[i - 1];
      for (int axis = 0; axis < 3; ++axis)
        data.poles[i][axis] = (own * data.poles[i][axis] + other * data.poles[i - 1][axis]) / (own + other);
      data.weights[i] = own + other;
    }
    data.knots.insert(data.knots.begin() + k + 1, t);
  }
  if (!curve.rational()) data.weights.clear();
  return Curve(std::move(data));
}

int largest_multiplicity(const Curve& curve) {
  std::ptrdiff_t most = 0;
  for (const double knot : curve.knots()) {
    if (knot > curve.domain().lower && knot < curve.domain().upper)
      most = std::max(most, std::ranges::count(curve.knots(), knot));
  }
  return static_cast<int>(most);
}

std::string error_of(const std::function<void()>& action) {
  try {
    action();
  } catch (const reparam::Error& error) {
    return error.what();
  }
  return "no error";
}

}  // namespace support
