#include "curve/joiner.hpp"

namespace reparam::detail {

// Multiplying coefficient i by r^i moves the parameter, but not the curve.
Bezier with_unit_end_weights(Bezier span) {
  const double first = span.front().w;
  const double ratio = first / span.back().w;
  for (int i = 0; i <= span.degree(); ++i)
    span[i] = (std::pow(ratio, 1.0 * i / span.degree()) / first) * span[i];
  return span;
}

void Joiner::add(const Bezier& span, const Vec& origin, Interval range) {
  if (!(range.width() > 0)) return;
  const bool first = data_.poles.empty();
  const Bezier raised = elevated(span, data_.degree);
  const double scale = (first ? 1 : data_.weights.back()) / raised.front().w;
  if (first) data_.knots.assign(data_.degree + 1, range.lower);
  for (int i = first ? 0 : 1; i <= data_.degree; ++i) {
    Point pole = to_point(origin + cartesian(raised[i]));
    std::fill(pole.begin() + data_.dimension, pole.end(), 0);
    data_.poles.push_back(pole);
    data_.weights.push_back(scale * raised[i].w);
  }
  data_.knots.insert(data_.knots.end(), data_.degree, range.upper);
}

Curve::Data Joiner::finish() {
  if (data_.poles.empty()) return std::move(data_);
  data_.knots.push_back(data_.knots.back());
  const auto [lightest, heaviest] = std::ranges::minmax(data_.weights);
  for (double& weight : data_.weights) weight /= lightest;
  // Each weight is rounded a few times as its span is made, and once more for every span before it.
  const double noise = 4 * kEpsilon * static_cast<double>(data_.poles.size() + 16);
  if (heaviest - lightest <= noise * lightest) data_.weights.clear();
  return std::move(data_);
}

}  // namespace reparam::detail
