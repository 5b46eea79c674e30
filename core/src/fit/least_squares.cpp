// Sample i has the point p, the unit tangent T and the parameter x. With e = r(x) - p, a sliding fit
// minimizes
//
//   sum of  a (|e|^2 - (1 - damping) (T . e)^2) / tolerance^2  +  b (T . r'(x) - 1)^2 / speed_tolerance^2
//
// and then moves each x to its foot point. So only the error across the curve counts in full: the shape
// tolerance is tight, and the speed tolerance is loose. Sliding by d along a curve of curvature k leaves the
// tangent line by k d^2 / 2, which the damping charges for. A fit that does not slide minimizes a |e|^2.
//
// A fair fit adds  c |r''(x) across T - K v^2|^2 / allowance^2  for the sample's curvature K, where v is the
// speed of the last iteration.
//
// The weights a, b and c follow Lawson's rule: each is multiplied by its error, which tends to the least
// largest error. The weighted mean error is a lower bound on that, and tells early when the knots cannot
// succeed.
//
// Each solve is for a step from the poles at hand, which keeps the roundoff of the normal equations small.
#include "fit/least_squares.hpp"

#include "fit/end_conditions.hpp"

namespace reparam::detail {
namespace {

constexpr double kLeastDamping = 1e-9;  // Less would make the normal equations singular.
constexpr double kAnchoring = 1e-13;    // Holds a pole that no sample acts on.

/// The spline's offset from `origin`, and its derivatives up to Count - 1, from as many rows of the basis.
template <int P, int Count>
void combine(const double* basis, const Vec* poles, const Vec& origin, Vec* out) {
  Lanes from;
  std::memcpy(&from, &origin, sizeof from);
  Lanes offsets[P + 1];
#pragma GCC unroll 10
  for (int a = 0; a <= P; ++a) {
    std::memcpy(&offsets[a], &poles[a], sizeof(Vec));
    offsets[a] -= from;
  }
#pragma GCC unroll 3
  for (int k = 0; k < Count; ++k) {
    Lanes sum = basis[k * (P + 1)] * offsets[0];
    for (int a = 1; a <= P; ++a) sum += basis[k * (P + 1) + a] * offsets[a];
    std::memcpy(&out[k], &sum, sizeof(Vec));
  }
}

/// A sliding fit stores three numbers for each basis function at each sample: its value and two derivatives.
constexpr int kSliding = 3;

void symmetrize(const Mirror& mirror, std::vector<Vec>& poles) {
  for (std::size_t i = 0, k = poles.size() - 1; i <= k; ++i, --k) {
    poles[i] = 0.5 * (poles[i] + mirror(poles[k]));
    poles[k] = mirror(poles[i]);
  }
}

/// The input's curvature at the point that lies `lead` beyond sample i.
Vec curvature_beyond(const std::vector<Sample>& samples, std::size_t i, double lead) {
  const Sample& own = samples[i];
  // The sign is as good as random, so it picks the neighbour by arithmetic and not by a branch.
  const std::size_t later = std::clamp<std::size_t>(i + (lead > 0 ? 1 : 0), 1, samples.size() - 1);
  const Sample& next = samples[later - 1 + (lead > 0 ? 1 : 0)];
  const double step = samples[later].step;
  if (next.allowance.error == kInfinity || !(step > 0)) return own.curvature;
  return own.curvature + std::min(std::abs(lead) / step, 1.0) * (next.curvature - own.curvature);
}

double square(double x) { return x * x; }

}  // namespace

template <int P>
void LeastSquares::locate(const Samples& samples, const FitConstraints& constraints, const Spline& spline) {
  const std::vector<Sample>& all = samples.all();
  basis_.resize(all.size() * (constraints.slides() ? kSliding : 1) * (P + 1) + kLanes);
  spans_.resize(spline.spans() + 1);
  std::size_t i = 0;
  for (std::size_t j = 0; j < spline.spans(); ++j) {
    const Interval span = spline.span(j);
    const SpanBasis<P> basis(&spline.knots[j + 1]);
    const std::size_t first = i;
    const double scale = 1 / span.width();
    double turn = 0;
    for (; i < all.size() && (all[i].x < span.upper || j + 1 == spline.spans()); ++i) {
      if (constraints.slides())
        basis.template evaluate<2>(all[i].x, &basis_[i * kSliding * (P + 1)]);
      else
        basis.template evaluate<0>(all[i].x, &basis_[i * (P + 1)]);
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

template <int P>
void LeastSquares::evaluate(const Samples& samples, const FitConstraints& constraints, const Spline& spline) {
  jets_.resize(rows_.size());
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    const Vec* poles = &spline.poles[rows_[i].span];
    if (constraints.slides())
      combine<P, kSliding>(&basis_[i * kSliding * (P + 1)], poles, samples.all()[i].point, jets_[i].data());
    else
      combine<P, 1>(&basis_[i * (P + 1)], poles, samples.all()[i].point, jets_[i].data());
  }
}

template <int P>
void LeastSquares::assemble_sliding(const Samples& samples, const FitConstraints& constraints,
                                    const Spline& spline) {
  constexpr int kOrder = P + 1;
  const double speed_scale = 1 / std::pow(constraints.speed * constraints.speed_tolerance, 2);
  for (std::size_t j = 0; j < spline.spans(); ++j) {
    const Span& span = spans_[j];
    const double shape_scale = 1 / (span.tolerance * span.tolerance);
    const double anchoring = kAnchoring / (span.tolerance * span.tolerance);
    Lanes pull[kOrder] = {};
    terms_.resize(spans_[j + 1].first - span.first);
    for (std::size_t i = span.first; i < spans_[j + 1].first; ++i) {
      const Sample& sample = samples.all()[i];
      const double* values = &basis_[i * kSliding * kOrder];
      const double* slopes = values + kOrder;
      const double a = rows_[i].share * rows_[i].shape_weight * shape_scale;
      const double b = rows_[i].share * rows_[i].speed_weight * speed_scale;
      const double* bends = slopes + kOrder;
      const double allowed = sample.allowance.error * constraints.speed * constraints.speed;
      const double c = rows_[i].share * rows_[i].curvature_weight / (allowed * allowed);
      const Vec& t = sample.tangent;
      terms_[i - span.first] = {DirectedTerm::outer_product(t), a, 1 - span.damping, b, c};
      const std::array<Vec, kSliding>& jet = jets_[i];
      const Vec miss = -jet[0];
      const Lanes tangent = {t.x, t.y, t.z, 0};
      const Lanes shape_pull =
          a * (Lanes{miss.x, miss.y, miss.z, 0} - ((1 - span.damping) * dot(miss, t)) * tangent);
      const Lanes speed_pull = (b * (constraints.speed - dot(jet[1], t))) * tangent;
      const Vec lack = (rows_[i].speed * rows_[i].speed) * sample.curvature - jet[2];
      const Lanes bend_pull = c * (Lanes{lack.x, lack.y, lack.z, 0} - dot(lack, t) * tangent);
      for (int m = 0; m < kOrder; ++m)
        pull[m] += values[m] * shape_pull + slopes[m] * speed_pull + bends[m] * bend_pull;
    }
    for (int m = 0; m < kOrder; ++m) {
      for (int row = 0; row < 3; ++row) {
        step_[3 * (j + m) + row] += pull[m][row];
        equations_.matrix().row(3 * (j + m) + row)[0] += anchoring;
      }
    }
    equations_.add<true, 3>(j, kOrder, &basis_[span.first * kSliding * kOrder], terms_);
  }
}

template <int P>
bool LeastSquares::solve_sliding(const Samples& samples, const FitConstraints& constraints, Spline& spline) {
  equations_.reset(spline.poles.size(), spline.poles.size(), P + 1, 3);
  step_.assign(3 * spline.poles.size(), 0);
  vectorized([&] { evaluate<P>(samples, constraints, spline); });
  vectorized([&] { assemble_sliding<P>(samples, constraints, spline); });
  hold_ends(constraints, spline, equations_.matrix(), step_);
  if (!equations_.factor()) return false;
  vectorized([&] { equations_.matrix().solve<double>(step_); });
  expand_step(constraints, step_);
  for (std::size_t i = 0; i < spline.poles.size(); ++i) {
    spline.poles[i] += {step_[3 * i], step_[3 * i + 1], step_[3 * i + 2], 0};
  }
  return true;
}

template <int P>
bool LeastSquares::solve_fixed(const Samples& samples, const FitConstraints& constraints, Spline& spline) {
  const std::size_t n = spline.poles.size();
  equations_.reset(n, n, P + 1);
  std::vector<Vec> step(n);
  for (std::size_t i = 0; i < n; ++i) equations_.matrix()(i, i) = kAnchoring;
  vectorized([&] {
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      const std::size_t j = rows_[i].span;
      const std::span<const double> values(&basis_[i * (P + 1)], P + 1);
      const double weight = rows_[i].share * rows_[i].shape_weight;
      Vec miss;
      combine<P, 1>(values.data(), &spline.poles[j], samples.all()[i].point, &miss);
      equations_.add(j, values, weight);
      for (int m = 0; m <= P; ++m) step[j + m] -= (weight * values[m]) * miss;
    }
  });
  for (std::size_t i = 0; i <= constraints.start.derivatives.size(); ++i) equations_.hold(i);
  for (std::size_t i = 0; i <= constraints.end.derivatives.size(); ++i) equations_.hold(n - 1 - i);
  if (!equations_.factor()) return false;
  equations_.solve(step);
  for (std::size_t i = 0; i < n; ++i) spline.poles[i] += step[i];
  return true;
}

void LeastSquares::find_feet(const Samples& samples) {
  // The cosine of 26 degrees. Tangents further apart are not those of a short chord.
  constexpr double kParallel = 0.9;
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    rows_[i].speed = norm(jets_[i][1]);
    rows_[i].slowness = 1 / rows_[i].speed;
  }
  feet_.resize(rows_.size());
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    const Sample& sample = samples.all()[i];
    Row& row = rows_[i];
    Vec& miss = jets_[i][0];
    const Vec heading = row.slowness * jets_[i][1];
    // A chord of a curve is parallel to the mean of the tangents at its ends, to second order.
    const double cosine = dot(heading, sample.tangent);
    const Vec along = cosine > kParallel ? heading + sample.tangent : heading;
    const double ahead = dot(miss, along);
    // The length of `along` is sqrt(2 + 2 cosine). Its reciprocal is this to a thousandth, without a root.
    row.lead = cosine > kParallel ? ahead * (0.625 - 0.125 * cosine) : ahead;
    miss -= (ahead / dot(along, along)) * along;
    feet_[i] = sample.x - row.lead * row.slowness;
  }
}

void LeastSquares::judge_speed(const FitConstraints& constraints) {
  const double scale = 1 / (constraints.speed * constraints.speed_tolerance);
  for (Row& row : rows_) row.speed_error = square(scale * (row.speed - constraints.speed));
  // A fit that leaves an end backwards has a negative speed there.
  const auto judge_end = [&](std::size_t i, const Vec& tangent) {
    if (dot(jets_[i][1], tangent) < 0)
      rows_[i].speed_error = square(scale * (rows_[i].speed + constraints.speed));
  };
  judge_end(0, constraints.start.tangent);
  judge_end(rows_.size() - 1, constraints.end.tangent);
}

void LeastSquares::judge_curvature(const Samples& samples, const Fairing& fairing) {
  combs_.resize(rows_.size());
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    const double allowed = fairing.share * samples.all()[i].allowance.error;
    if (allowed == kInfinity) continue;
    Row& row = rows_[i];
    const Vec heading = row.slowness * jets_[i][1];
    const Vec& acceleration = jets_[i][2];
    const Vec curvature = square(row.slowness) * (acceleration - dot(acceleration, heading) * heading);
    const Vec change = curvature - curvature_beyond(samples.all(), i, row.lead);
    row.curvature_error = dot(change, change) / square(allowed);
    combs_[i] = comb(heading, curvature, fairing.normal);
  }
}

// Several short loops run quicker than one long one, as the processor works on several rows of each at once.
void LeastSquares::measure(const Samples& samples, const FitConstraints& constraints, Fit& fit) {
  constexpr double kLost = 1e24;  // Stands for a squared error that is not a number.
  if (constraints.slides()) {
    find_feet(samples);
    judge_speed(constraints);
  }
  if (constraints.fairing.share > 0) {
    judge_curvature(samples, constraints.fairing);
    count_swings(samples, constraints.fairing);
  }
  fit.errors.resize(fit.spline.spans());
  double furthest = 0;
  for (std::size_t j = 0; j < fit.errors.size(); ++j) {
    const double scale = 1 / square(spans_[j].tolerance);
    double worst = 0;
    for (std::size_t i = spans_[j].first; i < spans_[j + 1].first; ++i) {
      Row& row = rows_[i];
      const double squared_distance = dot(jets_[i][0], jets_[i][0]);
      row.shape_error = scale * squared_distance;
      furthest = std::max(furthest, squared_distance);
      const double largest = std::max(row.shape_error, std::max(row.speed_error, row.curvature_error));
      worst =
          std::max(worst, row.shape_error + row.speed_error + row.curvature_error < kLost ? largest : kLost);
    }
    fit.errors[j] = std::sqrt(worst);
  }
  fit.distance = std::sqrt(furthest);
  for (std::size_t j = 0; constraints.mirror && j < fit.errors.size(); ++j)
    fit.errors[j] = std::max(fit.errors[j], fit.errors[fit.errors.size() - 1 - j]);
  fit.worst = std::ranges::max(fit.errors);
}

// A fit that rings stays within the curvature tolerance long before its comb looks like the input's. So its
// rises are summed for as long as the input's comb does not rise too, and likewise its falls.
void LeastSquares::count_swings(const Samples& samples, const Fairing& fairing) {
  // Where the input's comb rises, the fit's may rise this many times as fast without counting. A smaller
  // factor would tighten the tolerance on slopes, where an error makes no new peak.
  constexpr double kExcused = 4;
  double risen = 0;  // In units of the allowances.
  double fallen = 0;
  const auto summed = [](double sum, double more, double allowed) {
    return allowed < kInfinity ? std::max(0.0, sum + more / allowed) : 0;
  };
  for (std::size_t i = 1; i < rows_.size(); ++i) {
    const Sample& before = samples.all()[i - 1];
    const Sample& sample = samples.all()[i];
    const double rise = combs_[i] - combs_[i - 1];
    const double excuse = kExcused * (sample.comb - before.comb);
    risen =
        summed(risen, rise - std::max(excuse, 0.0), std::max(before.allowance.rise, sample.allowance.rise));
    fallen =
        summed(fallen, std::min(excuse, 0.0) - rise, std::max(before.allowance.fall, sample.allowance.fall));
    rows_[i].curvature_error =
        std::max(rows_[i].curvature_error, square(std::max(risen, fallen) / fairing.share));
  }
}

/// Returns the root of the weighted mean of the squared errors.
double LeastSquares::reweigh() {
  double squares = 0;
  double weights = 0;
  constexpr double kFloor = 0.2;  // So a sample keeps some weight even if its error happens to be zero.
  for (Row& row : rows_) {
    squares += row.share * (row.shape_weight * row.shape_error + row.speed_weight * row.speed_error +
                            row.curvature_weight * row.curvature_error);
    weights += row.share * (row.shape_weight + row.speed_weight + row.curvature_weight);
    row.curvature_weight *= kFloor + row.curvature_error;
    row.shape_weight *= kFloor + row.shape_error;
    row.speed_weight *= kFloor + row.speed_error;
  }
  return std::sqrt(squares / weights);
}

template <int P>
Fit LeastSquares::iterate(Samples& samples, const FitConstraints& constraints, Spline spline) {
  // Each is a solve. Further ones gain less than adding a knot does, for the same time.
  constexpr int kMaxIterations = 3;
  // Reweighing seldom divides the largest error by more than this, so a worse fit is given up. The limit is
  // lower for a sliding fit, whose solves cost more: on real edges, 1.6 takes a tenth more work to save 0.3%
  // of the poles.
  const double hopeless = constraints.slides() ? 1.4 : 2;
  // The largest error stays somewhat above the weighted mean, so a fit whose mean is over this is given up
  // too.
  constexpr double kMean = 0.9;
  constexpr double kMisleading = 20;  // Tolerances. Samples do not slide to their feet on a worse fit.
  samples.cover(spline);
  samples.sketch(spline);
  rows_.assign(samples.all().size(), {.span = 0,
                                      .share = 0,
                                      .shape_weight = 1,
                                      .speed_weight = constraints.slides() ? 1.0 : 0.0,
                                      .curvature_weight = constraints.fairing.share > 0 ? 1.0 : 0.0,
                                      .shape_error = 0,
                                      .speed_error = 0,
                                      .curvature_error = 0,
                                      .speed = constraints.speed,
                                      .slowness = 0,
                                      .lead = 0});
  Fit fit = {std::move(spline)};
  fit.errors.assign(fit.spline.spans(), 2);
  Fit best;
  for (int iteration = 0;; ++iteration) {
    if (iteration == 0 || constraints.slides())
      vectorized([&] { locate<P>(samples, constraints, fit.spline); });
    place_ends(samples.all().front().point, samples.all().back().point, constraints, fit.spline);
    if (!(constraints.slides() ? solve_sliding<P>(samples, constraints, fit.spline)
                               : solve_fixed<P>(samples, constraints, fit.spline)))
      break;
    if (constraints.mirror) symmetrize(*constraints.mirror, fit.spline.poles);
    place_ends(samples.all().front().point, samples.all().back().point, constraints, fit.spline);
    vectorized([&] { evaluate<P>(samples, constraints, fit.spline); });
    vectorized([&] { measure(samples, constraints, fit); });
    if (constraints.slides())
      // Samples may slide a tenth further than the speed tolerance, so that a miss still shows as one.
      samples.slide(feet_, fit.worst < kMisleading ? 1.1 * constraints.speed_tolerance : 0);
    const bool improved = fit.worst < best.worst;
    if (iteration + 1 == kMaxIterations || fit.worst <= 1 || fit.worst > hopeless || reweigh() > kMean)
      return improved ? std::move(fit) : std::move(best);
    if (improved) best = fit;
  }
  // The equations were singular.
  return best.worst < kInfinity ? std::move(best) : std::move(fit);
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
