#include "points/pole_system.hpp"

namespace reparam::detail {

PolygonBend::PolygonBend(const Draft& draft, std::size_t before) {
  const double in = draft.leg_step(before);
  const double out = draft.leg_step(before + 1);
  factors[0] = out / (in + out);
  factors[1] = -1;
  factors[2] = in / (in + out);
  const Vec arriving = factors[0] * (draft.poles[before + 1] - draft.poles[before]);
  const Vec leaving = factors[2] * (draft.poles[before + 2] - draft.poles[before + 1]);
  value = leaving - arriving;
  velocity = 0.5 * (arriving + leaving);
}

void PoleSystem::reset(const Draft& draft, std::size_t coupled) {
  coupled_ = coupled;
  unknowns_ = draft.distinct_poles();
  closed_ = draft.closed;
  const std::size_t order = std::max(draft.degree + 1, 3);
  matrix_.reset(coupled * unknowns_, coupled * std::min(unknowns_, closed_ ? 2 * order : order));
  pull_.assign(draft.poles.size(), {});
  count_ = 0;
  blocks_.assign(order * (order + 1) / 2, {});
}

void PoleSystem::add(std::size_t first, std::size_t count, const SpanFactors& factors, const Vec& miss,
                     const MissWeight& weight) {
  if (first != first_ || count != count_) flush();
  first_ = first;
  count_ = count;
  const Vec& d = weight.direction;
  const Vec e = weight.extra * d;
  const Block block = {weight.all + e.x * d.x, e.x * d.y, weight.all + e.y * d.y, e.x * d.z, e.y * d.z,
                       weight.all + e.z * d.z};
  const Vec pull = weight.all * miss + dot(d, miss) * e;
  Block* sums = blocks_.data();
  for (std::size_t a = 0; a < count; ++a) {
    pull_[first + a] += factors[a] * pull;
    for (std::size_t b = a; b < count; ++b, ++sums) {
      const double product = factors[a] * factors[b];
      for (std::size_t k = 0; k < block.size(); ++k) (*sums)[k] += product * block[k];
    }
  }
}

void PoleSystem::flush() {
  constexpr std::array<std::array<int, 3>, 3> kEntry = {{{0, 1, 3}, {1, 2, 4}, {3, 4, 5}}};
  Block* sums = blocks_.data();
  for (std::size_t a = 0; a < count_; ++a) {
    for (std::size_t b = a; b < count_; ++b, ++sums) {
      const std::size_t row = index(first_ + a);
      const std::size_t column = index(first_ + b);
      for (std::size_t i = 0; i < coupled_; ++i) {
        for (std::size_t k = a == b ? i : 0; k < coupled_; ++k)
          matrix_(row + i, column + k) += (*sums)[kEntry[i][k]];
      }
      *sums = {};
    }
  }
}

void PoleSystem::add_bending(const Draft& draft, double tolerance) {
  // The cost of a turn by one radian, where a waypoint at its allowance costs 1. More gives a more even
  // speed, and takes more poles.
  constexpr double kStiffness = 0.3;
  // In tolerances. Shorter legs cost as if they had this length, or else the curve could not reach a stray
  // point.
  constexpr double kShortestLeg = 4;
  const std::size_t bends = std::min(draft.poles.size() - 2, draft.distinct_poles());
  for (std::size_t i = 0; i < bends; ++i) {
    const PolygonBend bend(draft, i);
    const double squared_leg = dot(bend.velocity, bend.velocity) + dot(bend.value, bend.value) / 4;
    add(i, 3, bend.factors, -bend.value,
        {kStiffness / (squared_leg + std::pow(kShortestLeg * tolerance, 2))});
  }
}

bool PoleSystem::solve(Draft& draft) {
  constexpr double kRidge =
      1e-13;  // Of the diagonal: it outweighs the roundoff that could make a pivot negative.
  flush();
  for (std::size_t i = 0; i < matrix_.size(); ++i) matrix_.row(i)[0] *= 1 + kRidge;
  for (std::size_t i = 0; i < unknowns_; ++i) {
    if (i + unknowns_ < pull_.size()) pull_[i] += pull_[i + unknowns_];
    if (i >= draft.held[0] && i + draft.held[1] < unknowns_) continue;
    pull_[i] = {};
    for (std::size_t k = 0; k < coupled_; ++k) matrix_.isolate(index(i) + k);
  }
  if (!matrix_.factor()) return false;
  if (coupled_ == 1) {
    std::vector<Vec> step(unknowns_);
    for (std::size_t i = 0; i < unknowns_; ++i) step[index(i)] = pull_[i];
    matrix_.solve<Vec>(step);
    for (std::size_t i = 0; i < unknowns_; ++i) draft.poles[i] += step[index(i)];
  } else {
    std::vector<double> step(matrix_.size());
    for (std::size_t i = 0; i < unknowns_; ++i)
      std::copy_n(to_point(pull_[i]).begin(), coupled_, &step[index(i)]);
    matrix_.solve<double>(step);
    for (std::size_t i = 0; i < unknowns_; ++i) {
      const double* move = &step[index(i)];
      draft.poles[i] += {move[0], move[1], coupled_ == 3 ? move[2] : 0, 0};
    }
  }
  draft.wrap();
  return true;
}

}  // namespace reparam::detail
