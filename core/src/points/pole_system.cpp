#include "points/pole_system.hpp"

namespace reparam::detail {

PolygonBend::PolygonBend(const TrialSpline& spline, std::size_t before) {
  const double in = spline.leg_step(before);
  const double out = spline.leg_step(before + 1);
  factors[0] = out / (in + out);
  factors[1] = -1;
  factors[2] = in / (in + out);
  const Vec arriving = factors[0] * (spline.poles[before + 1] - spline.poles[before]);
  const Vec leaving = factors[2] * (spline.poles[before + 2] - spline.poles[before + 1]);
  value = leaving - arriving;
  velocity = 0.5 * (arriving + leaving);
}

void PoleSystem::reset(const TrialSpline& spline, std::size_t coupled) {
  coupled_ = coupled;
  equations_.reset(spline.poles.size(), spline.distinct_poles(), std::max(spline.degree + 1, 3), coupled);
  step_.assign(spline.poles.size(), {});
}

template <bool Derivatives>
void PoleSystem::add_directed(std::size_t first, int order, const double* factors,
                              std::span<const DirectedTerm> terms) {
  vectorized([&] {
    if (coupled_ == 2) return equations_.add<Derivatives, 2>(first, order, factors, terms);
    equations_.add<Derivatives, 3>(first, order, factors, terms);
  });
}

void PoleSystem::flush(int order) {
  if (!terms_.empty()) add_directed<false>(span_, order, basis_.data(), terms_);
  terms_.clear();
}

void PoleSystem::add_point(const TrialSpline& spline, std::size_t span, double t, const Vec& point,
                           double weight, double freedom, const Vec& tangent) {
  const std::size_t order = spline.degree + 1;
  if (span != span_) flush(spline.degree + 1);
  span_ = span;
  basis_.resize(std::max(basis_.size(), (terms_.size() + 1) * order + kLanes));
  const std::span values(&basis_[terms_.size() * order], order);
  evaluate_basis(spline.degree, &spline.knots[span + 1], t, values.data());
  const Vec miss = point - combination(values, &spline.poles[span]);
  distribute(values, weight * (miss - (freedom * dot(miss, tangent)) * tangent), &step_[span]);
  if (coupled_ == 1) return equations_.add(span, values, weight);
  terms_.push_back({DirectedTerm::outer_product(tangent), weight, freedom});
}

// Only its part along the direction counts, so the bend takes the place of a term's first derivative.
void PoleSystem::add_bend(const PolygonBend& bend, std::size_t before, const Vec& direction, double wanted,
                          double weight) {
  std::array<double, 9 + kLanes> factors = {};
  std::ranges::copy(bend.factors, &factors[3]);
  const DirectedTerm term = {.along = DirectedTerm::outer_product(direction), .speed = weight};
  add_directed<true>(before, 3, factors.data(), {&term, 1});
  distribute(bend.factors, (weight * (wanted - dot(bend.value, direction))) * direction, &step_[before]);
}

void PoleSystem::add_bending(const TrialSpline& spline, double tolerance) {
  // The cost of a turn by one radian, where a target at its allowance costs 1. More gives a more even
  // speed, and takes more poles.
  constexpr double kStiffness = 0.3;
  // In tolerances. Shorter legs cost as if they had this length, or else the curve could not reach a stray
  // point.
  constexpr double kShortestLeg = 4;
  const std::size_t bends = std::min(spline.poles.size() - 2, spline.distinct_poles());
  for (std::size_t i = 0; i < bends; ++i) {
    const PolygonBend bend(spline, i);
    const double squared_leg = dot(bend.velocity, bend.velocity) + dot(bend.value, bend.value) / 4;
    const double weight = kStiffness / (squared_leg + std::pow(kShortestLeg * tolerance, 2));
    if (coupled_ == 1) equations_.add<1>(i, bend.factors, weight);
    if (coupled_ == 2) equations_.add<2>(i, bend.factors, weight);
    if (coupled_ == 3) equations_.add<3>(i, bend.factors, weight);
    distribute(bend.factors, -weight * bend.value, &step_[i]);
  }
}

bool PoleSystem::solve(TrialSpline& spline) {
  // Of the diagonal: it outweighs the roundoff that could make a pivot negative.
  constexpr double kRidge = 1e-13;
  flush(spline.degree + 1);
  for (std::size_t i = 0; i < spline.distinct_poles(); ++i) {
    if (i < spline.held[0] || i + spline.held[1] >= spline.distinct_poles()) equations_.hold(i);
  }
  if (!equations_.factor(kRidge)) return false;
  equations_.solve(step_);
  for (std::size_t i = 0; i < step_.size(); ++i) spline.poles[i] += step_[i];
  spline.wrap();
  return true;
}

}  // namespace reparam::detail
