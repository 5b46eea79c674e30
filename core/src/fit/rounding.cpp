// In degree p, a B-spline of the second derivative spans p knots, and one of the third spans p - 1. So a
// cluster of p knots turns a kink into a single bump of curvature, and one of p - 1 turns a jump into a ramp
// that only rises or only falls. Neither rings.
//
// A pole is the blossom of any span that it acts on, at the pole's p knots. Taking it from the span before
// the cluster or the span after keeps those two as they are, but for the poles that act on both.
#include "fit/rounding.hpp"

#include <algorithm>

#include "fit/spline.hpp"

namespace reparam::detail {
namespace {

/// Of the span that starts at knot k, at p arguments, and relative to `origin`.
Vec blossom(const Curve::Data& curve, std::size_t k, const double* arguments, const Vec& origin) {
  const auto p = static_cast<std::size_t>(curve.degree);
  std::array<Vec, kMaxFitDegree + 1> poles{};
  for (std::size_t i = 0; i <= p; ++i) poles[i] = to_vec(curve.poles[k - p + i]) - origin;
  for (std::size_t level = 1; level <= p; ++level) {
    for (std::size_t i = p; i >= level; --i) {
      const double from = curve.knots[k - p + i];
      const double to = curve.knots[k + 1 + i - level];
      poles[i] = poles[i - 1] + ((arguments[level - 1] - from) / (to - from)) * (poles[i] - poles[i - 1]);
    }
  }
  return poles[p];
}

/// The share of its lift that a joint gets, whose knots start at index k.
double lifted_share(const Curve::Data& curve, std::size_t k, const Rounding& joint) {
  if (norm(joint.lift) == 0) return 0;
  const auto leg = [&](std::size_t i) { return norm(to_vec(curve.poles[i + 1]) - to_vec(curve.poles[i])); };
  // Moving the last pole of a span by d changes its curvature by less than d over the square of its last leg.
  return std::min(1.0, joint.bend * std::pow(std::min(leg(k - 2), leg(k - 1)), 2) / norm(joint.lift));
}

/// The knots that replace those of that joint.
std::vector<double> cluster(const Curve::Data& curve, std::size_t k, const Rounding& joint) {
  // How far a cluster may reach, as a share of the shorter span beside it. A jump gets less, because its
  // cluster changes the curvature of that span: by half the jump, times the sum of the squares of the shares
  // at which the knots lie.
  const double reach = joint.kink ? 0.2 : 0.05;
  const int count = joint.kink ? curve.degree : curve.degree - 1;
  const double room = std::min(joint.knot - curve.knots[k - 1], curve.knots[k + curve.degree] - joint.knot);
  const double width = joint.width * (1 + lifted_share(curve, k, joint));
  // A B-spline on n intervals of width h has the variance n h^2 / 12.
  const double step = std::min(width * std::sqrt(12.0 / (count - 1)), 2 * reach * room / (count - 1));
  std::vector<double> knots(count);
  for (int i = 0; i < count; ++i) knots[i] = joint.knot + step * (i - (count - 1) / 2.0);
  return knots;
}

/// Replaces the joint at the knots from k on, in a curve that ends with the span after it.
void round_last(Curve::Data& curve, std::size_t k, const std::vector<double>& spread) {
  const auto p = static_cast<std::size_t>(curve.degree);
  std::vector<double> knots(&curve.knots[k - p], &curve.knots[k]);
  knots.insert(knots.end(), spread.begin(), spread.end());
  knots.insert(knots.end(), curve.knots.begin() + static_cast<std::ptrdiff_t>(k + p), curve.knots.end());
  const Vec origin = to_vec(curve.poles[k - 1]);
  std::vector<Point> poles;
  // Pole i has the knots from i + 1 on, and the middle of these tells its side.
  for (std::size_t i = 0; i + 1 < p + spread.size(); ++i) {
    const std::size_t twice = 2 * (i + 1);
    const std::size_t centre = p + spread.size();
    Vec offset{};
    if (twice <= centre) offset += blossom(curve, k - 1, &knots[i + 1], origin);
    if (twice >= centre) offset += blossom(curve, k + p - 1, &knots[i + 1], origin);
    poles.push_back(to_point(origin + (twice == centre ? 0.5 : 1) * offset));
  }
  poles.push_back(curve.poles.back());
  curve.poles.resize(k - p);
  curve.poles.insert(curve.poles.end(), poles.begin(), poles.end());
  curve.knots.resize(k - p);
  curve.knots.insert(curve.knots.end(), knots.begin(), knots.end());
}

}  // namespace

// The result grows from joint to joint, so that the time is linear.
Curve::Data rounded(const Curve::Data& curve, std::span<const Rounding> joints) {
  const auto p = static_cast<std::size_t>(curve.degree);
  Curve::Data result = {.dimension = curve.dimension, .degree = curve.degree};
  std::size_t knots = 0;
  std::size_t poles = 0;
  const auto take = [&](std::size_t count) {
    for (; poles < count; ++poles) result.poles.push_back(curve.poles[poles]);
    for (; knots < count + p + 1; ++knots) result.knots.push_back(curve.knots[knots]);
  };
  for (const Rounding& joint : joints) {
    const auto k =
        static_cast<std::size_t>(std::ranges::lower_bound(curve.knots, joint.knot) - curve.knots.begin());
    take(k + p);
    Point& corner = result.poles[result.poles.size() - p - 1];
    corner = to_point(to_vec(corner) + lifted_share(curve, k, joint) * joint.lift);
    round_last(result, result.poles.size() - p, cluster(curve, k, joint));
  }
  take(curve.poles.size());
  return result;
}

}  // namespace reparam::detail
