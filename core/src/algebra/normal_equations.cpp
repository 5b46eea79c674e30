#include "algebra/normal_equations.hpp"

#include <algorithm>

namespace reparam::detail {

void NormalEquations::reset(std::size_t poles, std::size_t distinct, std::size_t order, std::size_t coupled) {
  poles_ = poles;
  distinct_ = distinct;
  coupled_ = coupled;
  held_.clear();
  matrix_.reset(coupled * poles, coupled * order);
}

std::size_t NormalEquations::first_unknown(std::size_t pole) const {
  if (distinct_ == poles_) return coupled_ * pole;
  const std::size_t i = pole % distinct_;
  return coupled_ * (2 * i < distinct_ ? 2 * i : 2 * (distinct_ - i) - 1);
}

void NormalEquations::fold() {
  std::vector<std::size_t> unknowns(matrix_.size());
  for (std::size_t i = 0; i < unknowns.size(); ++i) unknowns[i] = first_unknown(i / coupled_) + i % coupled_;
  BandMatrix folded;
  folded.reset(coupled_ * distinct_, std::min(coupled_ * distinct_, 2 * matrix_.width()));
  for (std::size_t i = 0; i < unknowns.size(); ++i) {
    // In a short period an entry may land on the diagonal, and then its mirror image does too.
    for (std::size_t k = 0; k < std::min(matrix_.width() - i % coupled_, unknowns.size() - i); ++k)
      folded(unknowns[i], unknowns[i + k]) +=
          (k > 0 && unknowns[i] == unknowns[i + k] ? 2 : 1) * matrix_.row(i)[k];
  }
  matrix_ = std::move(folded);
}

bool NormalEquations::factor(double ridge) {
  if (distinct_ < poles_) fold();
  for (std::size_t i = 0; ridge > 0 && i < matrix_.size(); ++i) matrix_.row(i)[0] *= 1 + ridge;
  for (const std::size_t pole : held_) {
    for (std::size_t axis = 0; axis < coupled_; ++axis) matrix_.isolate(first_unknown(pole) + axis);
  }
  return matrix_.factor();
}

void NormalEquations::solve(std::span<Vec> side) {
  for (std::size_t i = poles_; i-- > distinct_;) side[i - distinct_] += side[i];
  for (const std::size_t pole : held_) side[pole] = {};
  if (coupled_ > 1) {
    std::vector<double> x(matrix_.size());
    for (std::size_t i = 0; i < distinct_; ++i)
      std::copy_n(to_point(side[i]).begin(), coupled_, &x[first_unknown(i)]);
    matrix_.solve<double>(x);
    for (std::size_t i = 0; i < poles_; ++i) {
      const double* own = &x[first_unknown(i)];
      side[i] = {own[0], own[1], coupled_ == 3 ? own[2] : 0, 0};
    }
  } else if (distinct_ < poles_) {
    std::vector<Vec> x(distinct_);
    for (std::size_t i = 0; i < distinct_; ++i) x[first_unknown(i)] = side[i];
    matrix_.solve<Vec>(x);
    for (std::size_t i = 0; i < poles_; ++i) side[i] = x[first_unknown(i)];
  } else {
    vectorized([&] { matrix_.solve(side); });
  }
}

bool NormalEquations::factor(const SampledBasis& basis, std::size_t distinct, bool hold_ends) {
  reset(basis.size(), distinct, basis.order);
  for (std::size_t i = 0; i < basis.samples(); ++i) add(basis.first[i], basis.at(i));
  if (hold_ends) held_ = {0, poles_ - 1};
  return factor();
}

double NormalEquations::fit(const SampledBasis& basis, std::span<const Vec> values, std::span<Vec> poles) {
  std::vector<Vec> step(poles_);
  vectorized([&] {
    for (std::size_t i = 0; i < values.size(); ++i)
      distribute(basis.at(i), values[i] - basis.value(i, poles), &step[basis.first[i]]);
  });
  solve(step);
  double longest = 0;
  for (std::size_t i = 0; i < poles_; ++i) {
    poles[i] += step[i];
    longest = std::max(longest, dot(step[i], step[i]));
  }
  return std::sqrt(longest);
}

}  // namespace reparam::detail
