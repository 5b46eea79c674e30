// Sample i has the point p, the unit tangent T and the parameter x. With e = r(x) - p, a sliding fit
// minimizes
//
//   sum of  a (|e|^2 - (1 - damping) (T . e)^2) / tolerance^2  +  b (T . r'(x) - 1)^2 / speed_tolerance^2
//
// and then moves each x to its foot point. So only the error across the curve counts in full: the shape
// tolerance is tight, and the speed tolerance is loose. Sliding by d along a curve of curvature k leaves the
// tangent line by k d^2 / 2, which the damping charges for. A fit that does not slide minimizes a |e|^2.
//
// The weights a and b follow Lawson's rule: each is multiplied by its error, which tends to the least largest
// error. The weighted mean error is a lower bound on that, and tells early when the knots cannot succeed.
//
// Each solve is for a step from the poles at hand, which keeps the roundoff of the normal equations small.
#include "fit/least_squares.hpp"

#include "fit/end_conditions.hpp"

namespace reparam::detail {
namespace {

constexpr double kLeastDamping = 1e-9;  // Less would make the normal equations singular.
constexpr double kAnchoring = 1e-13;    // Holds a pole that no sample acts on.

template <int P>
Vec combination(const double* factors, const Vec* poles, const Vec& origin) {
  Lanes from;
  Lanes sum = {};
  std::memcpy(&from, &origin, sizeof from);
  for (int a = 0; a <= P; ++a) {
    Lanes pole;
    std::memcpy(&pole, &poles[a], sizeof pole);
    sum += factors[a] * (pole - from);
  }
  return {sum[0], sum[1], sum[2], sum[3]};
}

/// Where a symmetric 3 by 3 matrix has its six entries: xx, xy, xz, yy, yz, zz.
constexpr std::array<std::array<int, 3>, 3> kEntry = {{{0, 1, 2}, {1, 3, 4}, {2, 4, 5}}};

}  // namespace

template <int P>
void LeastSquares::locate(const Samples& samples, const FitConstraints& constraints, const Spline& spline) {
  const std::vector<Sample>& all = samples.all();
  basis_.resize(all.size() * 2 * (P + 1) + kLanes);
  spans_.resize(spline.spans() + 1);
  std::size_t i = 0;
  for (std::size_t j = 0; j < spline.spans(); ++j) {
    const Interval span = spline.span(j);
    const SpanBasis<P> basis(&spline.knots[j + 1]);
    const std::size_t first = i;
    const double scale = 1 / span.width();
    double turn = 0;
    for (; i < all.size() && (all[i].x < span.upper || j + 1 == spline.spans()); ++i) {
      basis.evaluate(all[i].x, &basis_[i * 2 * (P + 1)], &basis_[(i * 2 + 1) * (P + 1)]);
      const Sample& before = all[i > 0 ? i - 1 : i];
      const Sample& after = all[i + 1 < all.size() ? i + 1 : i];
      rows_[i].span = j;
      rows_[i].share = scale * (after.x - before.x) + kLeastDamping;
      const Vec change = all[i].tangent - all[first].tangent;
      turn = std::max(turn, dot(change, change));
    }
    const double tolerance = constraints.slides() ? std::min(constraints.tolerance,
                                                             kShareOfSpan * constraints.speed * span.width())
                                                  : constraints.tolerance;
    spans_[j] = {first, tolerance,
                 std::max(kLeastDamping, 2 * std::sqrt(turn) * scale * tolerance / constraints.speed)};
  }
  spans_.back().first = i;
}

// Poles m and n have the block  sum of  a N_m N_n I + (b N'_m N'_n - a (1 - damping) N_m N_n) T T^t,  where N
// are the basis functions. It is summed for four n at once.
template <int P>
void LeastSquares::add_blocks(std::size_t j) {
  constexpr int kOrder = P + 1;
  const double freedom = 1 - spans_[j].damping;
  const double* basis = &basis_[spans_[j].first * 2 * kOrder];
  for (int m = 0; m < kOrder; ++m) {
    std::array<std::array<double, kOrder + kLanes>, 6> blocks;  // For each entry, n from m on.
    for (int n = m; n < kOrder; n += kLanes) {
      Lanes diagonal = {};
      Lanes sums[6] = {};
      const double* values = basis;
      for (const Term& term : terms_) {
        Lanes shape;
        Lanes speed;
        load(shape, values + n);
        load(speed, values + kOrder + n);
        shape *= term.shape * values[m];
        speed = (term.speed * values[kOrder + m]) * speed - freedom * shape;
        diagonal += shape;
        for (int k = 0; k < 6; ++k) sums[k] += term.along[k] * speed;
        values += 2 * kOrder;
      }
      for (const int k : {0, 3, 5}) sums[k] += diagonal;
      for (int k = 0; k < 6; ++k) store(sums[k], &blocks[k][n]);
    }
    for (int row = 0; row < 3; ++row) {
      double* entry = matrix_.row(3 * (j + m) + row);
      *entry += kAnchoring / (spans_[j].tolerance * spans_[j].tolerance);
      for (int column = row; column < 3; ++column) *entry++ += blocks[kEntry[row][column]][m];
      for (int n = m + 1; n < kOrder; ++n) {
        for (int column = 0; column < 3; ++column) *entry++ += blocks[kEntry[row][column]][n];
      }
    }
  }
}

template <int P>
void LeastSquares::assemble_sliding(const Samples& samples, const FitConstraints& constraints,
                                    const Spline& spline) {
  constexpr int kOrder = P + 1;
  const double speed_scale = 1 / std::pow(constraints.speed * constraints.speed_tolerance, 2);
  for (std::size_t j = 0; j < spline.spans(); ++j) {
    const Span& span = spans_[j];
    const Vec* poles = &spline.poles[j];
    const double shape_scale = 1 / (span.tolerance * span.tolerance);
    Lanes pull[kOrder] = {};
    terms_.resize(spans_[j + 1].first - span.first);
    for (std::size_t i = span.first; i < spans_[j + 1].first; ++i) {
      const Sample& sample = samples.all()[i];
      const double* values = &basis_[i * 2 * kOrder];
      const double* slopes = values + kOrder;
      const double a = rows_[i].share * rows_[i].shape_weight * shape_scale;
      const double b = rows_[i].share * rows_[i].speed_weight * speed_scale;
      const Vec& t = sample.tangent;
      terms_[i - span.first] = {a, b, {t.x * t.x, t.x * t.y, t.x * t.z, t.y * t.y, t.y * t.z, t.z * t.z}};
      const Vec miss = -combination<P>(values, poles, sample.point);
      const Lanes tangent = {t.x, t.y, t.z, 0};
      const Lanes shape_pull =
          a * (Lanes{miss.x, miss.y, miss.z, 0} - ((1 - span.damping) * dot(miss, t)) * tangent);
      const Lanes speed_pull =
          (b * (constraints.speed - dot(combination<P>(slopes, poles, sample.point), t))) * tangent;
      for (int m = 0; m < kOrder; ++m) pull[m] += values[m] * shape_pull + slopes[m] * speed_pull;
    }
    for (int m = 0; m < kOrder; ++m) {
      for (int row = 0; row < 3; ++row) step_[3 * (j + m) + row] += pull[m][row];
    }
    add_blocks<P>(j);
  }
}

template <int P>
bool LeastSquares::solve_sliding(const Samples& samples, const FitConstraints& constraints, Spline& spline) {
  matrix_.reset(3 * spline.poles.size(), std::size_t{3} * (P + 1));
  step_.assign(matrix_.size(), 0);
  vectorized([&] { assemble_sliding<P>(samples, constraints, spline); });
  hold_ends(constraints, matrix_, step_);
  if (!matrix_.factor()) return false;
  vectorized([&] { matrix_.solve<double>(step_); });
  for (std::size_t i = 0; i < spline.poles.size(); ++i) {
    spline.poles[i] += {step_[3 * i], step_[3 * i + 1], step_[3 * i + 2], 0};
  }
  return true;
}

template <int P>
bool LeastSquares::solve_fixed(const Samples& samples, const FitConstraints& constraints, Spline& spline) {
  const std::size_t n = spline.poles.size();
  matrix_.reset(n, P + 1);
  std::vector<Vec> step(n);
  for (std::size_t i = 0; i < n; ++i) matrix_(i, i) = kAnchoring;
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    const std::size_t j = rows_[i].span;
    const double* values = &basis_[i * 2 * (P + 1)];
    const Vec miss = -combination<P>(values, &spline.poles[j], samples.all()[i].point);
    for (int m = 0; m <= P; ++m) {
      const double factor = rows_[i].share * rows_[i].shape_weight * values[m];
      double* row = matrix_.row(j + m);
      for (int k = m; k <= P; ++k) row[k - m] += factor * values[k];
      step[j + m] += factor * miss;
    }
  }
  const auto hold = [&](std::size_t i) {
    matrix_.isolate(i);
    step[i] = {};
  };
  for (std::size_t i = 0; i <= constraints.start.derivatives.size(); ++i) hold(i);
  for (std::size_t i = 0; i <= constraints.end.derivatives.size(); ++i) hold(n - 1 - i);
  if (!matrix_.factor()) return false;
  matrix_.solve<Vec>(step);
  for (std::size_t i = 0; i < n; ++i) spline.poles[i] += step[i];
  return true;
}

template <int P>
void LeastSquares::measure(const Samples& samples, const FitConstraints& constraints, Fit& fit) {
  // The cosine of 26 degrees. Tangents further apart are not those of a short chord.
  constexpr double kParallel = 0.9;
  fit.errors.assign(fit.spline.spans(), 0);
  fit.distance = 0;
  feet_.resize(rows_.size());
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    Row& row = rows_[i];
    const Sample& sample = samples.all()[i];
    const double* values = &basis_[i * 2 * (P + 1)];
    const Vec* poles = &fit.spline.poles[row.span];
    Vec miss = combination<P>(values, poles, sample.point);
    if (constraints.slides()) {
      // A chord of a curve is parallel to the mean of the tangents at its ends, to second order.
      const Vec velocity = combination<P>(values + P + 1, poles, sample.point);
      const double speed = norm(velocity);
      const Vec heading = (1 / speed) * velocity;
      const Vec along = dot(heading, sample.tangent) > kParallel ? heading + sample.tangent : heading;
      const double squared = dot(along, along);
      const double lead = dot(miss, along) / squared;
      miss -= lead * along;
      feet_[i] = sample.x - lead * std::sqrt(squared) / speed;
      const Vec& kept = i == 0 ? constraints.start.tangent : constraints.end.tangent;
      const bool reversed = (i == 0 || i + 1 == rows_.size()) && dot(heading, kept) < 0;
      row.speed_error =
          std::abs((reversed ? -speed : speed) / constraints.speed - 1) / constraints.speed_tolerance;
    }
    const double distance = norm(miss);
    row.shape_error = distance / spans_[row.span].tolerance;
    constexpr double kLost = 1e12;  // Stands for an error that is not a number.
    const double error =
        row.shape_error + row.speed_error < kLost ? std::max(row.shape_error, row.speed_error) : kLost;
    fit.errors[row.span] = std::max(fit.errors[row.span], error);
    fit.distance = std::max(fit.distance, distance);
  }
  fit.worst = std::ranges::max(fit.errors);
}

/// Returns the root of the weighted mean of the squared errors.
double LeastSquares::reweigh() {
  double squares = 0;
  double weights = 0;
  constexpr double kFloor = 0.2;  // No sample is forgotten for having no error once.
  for (Row& row : rows_) {
    squares += row.share * (row.shape_weight * row.shape_error * row.shape_error +
                            row.speed_weight * row.speed_error * row.speed_error);
    weights += row.share * (row.shape_weight + row.speed_weight);
    row.shape_weight *= kFloor + row.shape_error * row.shape_error;
    row.speed_weight *= kFloor + row.speed_error * row.speed_error;
  }
  return std::sqrt(squares / weights);
}

template <int P>
Fit LeastSquares::iterate(Samples& samples, const FitConstraints& constraints, Spline spline) {
  // Each is a solve. Further ones gain less than adding a knot does, for the same time.
  constexpr int kMaxIterations = 3;
  constexpr double kHopeless = 2;     // Weights seldom halve the largest error,
  constexpr double kMean = 0.9;       // or bring it this near to the mean.
  constexpr double kMisleading = 20;  // The foot points on a worse fit are no guide to the next.
  samples.cover(spline);
  samples.sketch(spline);
  rows_.assign(samples.all().size(), {.span = 0,
                                      .share = 0,
                                      .shape_weight = 1,
                                      .speed_weight = constraints.slides() ? 1.0 : 0.0,
                                      .shape_error = 0,
                                      .speed_error = 0});
  Fit fit = {std::move(spline)};
  fit.errors.assign(fit.spline.spans(), 2);
  Fit best = fit;
  for (int iteration = 0; iteration < kMaxIterations; ++iteration) {
    if (iteration == 0 || constraints.slides())
      vectorized([&] { locate<P>(samples, constraints, fit.spline); });
    place_ends(samples.all().front().point, samples.all().back().point, constraints, fit.spline);
    if (!(constraints.slides() ? solve_sliding<P>(samples, constraints, fit.spline)
                               : solve_fixed<P>(samples, constraints, fit.spline)))
      break;
    place_ends(samples.all().front().point, samples.all().back().point, constraints, fit.spline);
    vectorized([&] { measure<P>(samples, constraints, fit); });
    if (constraints.slides())
      // Samples may slide a tenth further than the speed tolerance, so that a miss still shows as one.
      samples.slide(feet_, fit.worst < kMisleading ? 1.1 * constraints.speed_tolerance : 0);
    if (fit.worst < best.worst) best = fit;
    if (fit.worst <= 1 || fit.worst > kHopeless || reweigh() > kMean) break;
  }
  return best;
}

Fit LeastSquares::fit(Samples& samples, const FitConstraints& constraints, int degree,
                      const std::vector<double>& breaks) {
  using Kernel = Fit (LeastSquares::*)(Samples&, const FitConstraints&, Spline);
  constexpr std::array<Kernel, kMaxFitDegree - 2> kKernels = {
      &LeastSquares::iterate<3>, &LeastSquares::iterate<4>, &LeastSquares::iterate<5>,
      &LeastSquares::iterate<6>, &LeastSquares::iterate<7>, &LeastSquares::iterate<8>,
      &LeastSquares::iterate<9>};
  return (this->*kKernels.at(degree - 3))(samples, constraints, Spline::on(degree, breaks));
}

}  // namespace reparam::detail
