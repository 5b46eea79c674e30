// For c = A / w the squared speed is |A' w - A w'|^2 / w^4. Written in one degree, a quotient of polynomials
// with a positive denominator lies between the quotients of its coefficients. Halving a span shrinks the
// excess of that hull about fourfold.
#include "proof/speed.hpp"

#include "algebra/interval.hpp"

namespace reparam::detail {
namespace {

constexpr int kMaxDepth = 48;  // The bounds of a cell this deep are kept as they are: true, if loose.

struct Estimate {
  Interval bounds;  ///< Of the speed in the cell's own parameter, without the margin.
  Interval ends;    ///< The lesser and the greater speed at its two ends.
  double margin;
};

/// The weights are normalized.
Estimate estimate(const Bezier& cell, bool rational, double roundoff) {
  const int p = cell.degree();
  Bezier numerator = derivative(cell);
  Polynomial squared(0);
  double imbalance = 1;
  double lightest = 1;
  if (rational) {
    const Polynomial w = weights(cell);
    const Bezier drift = product(derivative(w), cell);
    numerator = product(w, numerator);
    for (int i = 0; i <= numerator.degree(); ++i) numerator[i] -= drift[i];
    const Polynomial w2 = product(w, w);
    const Polynomial w4 = product(w2, w2);
    squared = elevated(squared_norm(numerator), w4.degree());
    for (int i = 0; i <= w4.degree(); ++i) squared[i] /= w4[i];
    lightest = hull(w).lower;
    imbalance = 2 * std::pow(hull(w).upper / lightest, 2);
  } else {
    squared = squared_norm(numerator);
  }
  double largest = 0;
  for (const Vec& term : numerator) largest = weaker(largest, dot(term, term));
  const double noise = 16 * (p + 1) * kEpsilon * largest / (lightest * lightest * lightest * lightest);
  const Interval range = hull(squared);
  const double margin = 2 * p * roundoff * imbalance;
  if (!(range.upper + noise + margin < kInfinity)) return {{0, kInfinity}, {kInfinity, 0}, 0};
  const auto [slow, fast] = std::minmax(squared.front(), squared.back());
  return {{std::sqrt(std::max(range.lower - noise, 0.0)), std::sqrt(range.upper + noise)},
          {std::sqrt(slow), std::sqrt(fast)},
          margin};
}

Interval sampled_speed(const PiecewiseBezier& path) {
  Interval seen = {kInfinity, 0};
  for (std::size_t i = 0; i < path.size(); ++i) {
    for (const double u : {0.0, 0.3, 0.7, 1.0}) {
      const Interval range = path.range(i);
      const double speed = path.speed(i, std::lerp(range.lower, range.upper, u));
      const double noise = 2 * path.degree() * path.roundoff(i) / range.width();
      seen = joined(seen, {speed + noise, speed - noise});
    }
  }
  return seen;
}

/// Works in units of the mean speed.
class Prover {
 public:
  Prover(const PiecewiseBezier& path, double mean, double precision, double wanted)
      : path_(path), mean_(mean), precision_(precision), wanted_(wanted) {
    const Interval seen = sampled_speed(path);
    seen_ = {seen.lower / mean, seen.upper / mean};
  }

  Interval span(std::size_t i) {
    if (departure(seen_) > wanted_)
      seen_ = {std::max(seen_.lower, 1 - wanted_), std::min(seen_.upper, 1 + wanted_)};
    return cell(path_.bezier(i), path_.roundoff(i), 1 / (mean_ * path_.range(i).width()), 0);
  }

 private:
  Interval cell(Bezier bezier, double roundoff, double scale, int depth) {
    if (path_.rational()) normalize_weights(bezier);
    const Estimate found = estimate(bezier, path_.rational(), roundoff);
    if (found.bounds.upper == kInfinity) return found.bounds;
    const Interval bounds = {scale * found.bounds.lower, scale * found.bounds.upper};
    const double margin = scale * found.margin;
    seen_ = joined(seen_, {scale * found.ends.lower, scale * found.ends.upper});
    constexpr double kBalanced = 4;  // Weights further apart inflate the margin; halving evens them out.
    const Interval w = hull(weights(bezier));
    const bool balanced = w.upper <= kBalanced * w.lower;
    const double slack = std::max(precision_, margin);
    const bool tight = bounds.lower >= seen_.lower - slack &&
                       bounds.upper <= seen_.upper + slack * std::max(1.0, seen_.upper);
    if ((tight && balanced) || depth == kMaxDepth) {
      return {std::max(bounds.lower - margin, 0.0), bounds.upper + margin};
    }
    const Interval head = cell(split_off_head(bezier, kMiddle), roundoff, 2 * scale, depth + 1);
    return joined(head, cell(bezier, roundoff, 2 * scale, depth + 1));
  }

  const PiecewiseBezier& path_;
  double mean_;
  double precision_;
  double wanted_;
  Interval seen_;
};

}  // namespace

Interval speed_hull(Bezier cell, bool rational, double roundoff) {
  if (rational) normalize_weights(cell);
  const Estimate found = estimate(cell, rational, roundoff);
  return {std::max(found.bounds.lower - found.margin, 0.0), found.bounds.upper + found.margin};
}

double sampled_departure(const PiecewiseBezier& path, Length length) {
  const double mean = length.value / path.domain().width();
  const Interval seen = sampled_speed(path);
  return departure({seen.lower / mean, seen.upper / mean});
}

SpeedBounds bound_speed(const PiecewiseBezier& path, Length length, double precision, double wanted) {
  if (!(length.value > length.error)) {
    const bool point = length.value == 0 && length.error == 0;
    const Interval unknown = point ? Interval{1, 1} : Interval{0, kInfinity};
    return {unknown, std::vector<Interval>(path.size(), unknown)};
  }
  Prover prover(path, length.value / path.domain().width(), precision, wanted);
  const double doubt = length.error / length.value + 8 * kEpsilon;
  SpeedBounds bounds;
  bounds.spans.reserve(path.size());
  for (std::size_t i = 0; i < path.size(); ++i) {
    const Interval speed = prover.span(i);
    bounds.spans.push_back({speed.lower / (1 + doubt), speed.upper / std::max(1 - doubt, 0.0)});
    bounds.overall = joined(bounds.overall, bounds.spans.back());
  }
  return bounds;
}

}  // namespace reparam::detail
