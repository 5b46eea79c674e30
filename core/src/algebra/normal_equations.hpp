// The normal equations of every least squares fit of a spline's poles.
//
// A term asks something of one combination of consecutive poles, such as the point at a parameter, so the
// matrix is banded. It is assembled as if the spline were open. Where its last poles repeat its first,
// `factor` then numbers the distinct ones from both ends in turn, which folds the cyclic band into a plain
// one of twice the width. The right-hand sides are the callers', so that one factorization serves many.
#pragma once

#include "algebra/band_matrix.hpp"
#include "algebra/basis.hpp"

namespace reparam::detail {

/// A term that tells directions apart. With the unit vector T, and the errors e, e' and e'' of the point and
/// its derivatives, it costs
///
///   shape (|e|^2 - freedom (T . e)^2)  +  speed (T . e')^2  +  curvature |e'' across T|^2.
struct DirectedTerm {
  static std::array<double, 6> outer_product(const Vec& t) {
    return {t.x * t.x, t.x * t.y, t.y * t.y, t.x * t.z, t.y * t.z, t.z * t.z};
  }

  std::array<double, 6> along;  ///< T T^t: its entries xx, xy, yy, xz, yz and zz.
  double shape = 0;
  double freedom = 0;
  double speed = 0;
  double curvature = 0;
};

class NormalEquations {
 public:
  /// A term acts on up to `order` of the poles, which repeat after the first `distinct`. With directed terms,
  /// `coupled` is the number of coordinates, 2 or 3. Otherwise it is 1, and one matrix serves each
  /// coordinate.
  void reset(std::size_t poles, std::size_t distinct, std::size_t order, std::size_t coupled = 1);

  /// A term that costs `weight` times the squared error of this combination of the poles from `first` on.
  /// Here and below, `Coupled` is the number that `reset` was given.
  template <int Coupled = 1>
  void add(std::size_t first, std::span<const double> factors, double weight = 1) {
    for (std::size_t m = 0; m < factors.size(); ++m) {
      const double scale = weight * factors[m];
      for (int axis = 0; axis < Coupled; ++axis) {
        double* __restrict row = matrix_.row(Coupled * (first + m) + axis);
        for (std::size_t n = m; n < factors.size(); ++n) row[Coupled * (n - m)] += scale * factors[n];
      }
    }
  }

  /// Terms on the same `order` poles. For each in turn, `factors` has those of the point, and with
  /// `Derivatives` those of two derivatives; and then room for kLanes more numbers. Call it within
  /// `vectorized`.
  template <bool Derivatives, int Coupled>
  void add(std::size_t first, int order, const double* factors, std::span<const DirectedTerm> terms);

  /// Has the solution be zero at a pole.
  void hold(std::size_t pole) { held_.push_back(pole); }

  /// Raises the diagonal by the share `ridge` first. False if the matrix is singular to working precision.
  bool factor(double ridge = 0);

  /// Overwrites a right-hand side with its solution, after `factor`. Both have an entry for every pole, also
  /// for those that are repeats.
  void solve(std::span<Vec> side);

  /// Sets up and factors the plain fit, which has a term of weight 1 for the point at each sample.
  bool factor(const SampledBasis& basis, std::size_t distinct, bool hold_ends);

  /// Moves the poles to that fit of a value at each sample, and returns the longest move. The normal
  /// equations square the condition, so a second call may gain digits.
  double fit(const SampledBasis& basis, std::span<const Vec> values, std::span<Vec> poles);

  /// For conditions other than `hold`. Coordinate c of pole i of an open spline is unknown `coupled` i + c.
  BandMatrix& matrix() { return matrix_; }

 private:
  [[nodiscard]] std::size_t first_unknown(std::size_t pole) const;
  void fold();

  std::size_t poles_ = 0;
  std::size_t distinct_ = 0;
  std::size_t coupled_ = 1;
  std::vector<std::size_t> held_;
  BandMatrix matrix_;
};

// With the factors N of the point, and N' and N'' of the derivatives, poles m and n have the block
//
//   (shape N_m N_n + curvature N''_m N''_n) I
//     +  (speed N'_m N'_n - freedom shape N_m N_n - curvature N''_m N''_n) T T^t.
//
// It is summed over the terms for four n at once.
template <bool Derivatives, int Coupled>
void NormalEquations::add(std::size_t first, int order, const double* factors,
                          std::span<const DirectedTerm> terms) {
  constexpr std::array<std::array<int, 3>, 3> kEntry = {{{0, 1, 3}, {1, 2, 4}, {3, 4, 5}}};
  constexpr int kEntries = Coupled * (Coupled + 1) / 2;
  // Unrolled for a constant order, it saves 6% of the instructions of a refit.
#pragma GCC unroll 10
  for (int m = 0; m < order; ++m) {
    std::array<std::array<double, Curve::kMaxDegree + kLanes>, kEntries>
        blocks;  // For each entry, n from m on.
    for (int n = m; n < order; n += kLanes) {
      Lanes diagonal = {};
      Lanes sums[kEntries];
#pragma GCC unroll 6
      for (Lanes& sum : sums) sum = diagonal;  // For `= {}`, GCC clears memory, which is slow to start.
      const double* values = factors;
      for (const DirectedTerm& term : terms) {
        Lanes all;
        load(all, values + n);
        all *= term.shape * values[m];
        Lanes along;
        if constexpr (Derivatives) {
          Lanes speed;
          Lanes bend;
          load(speed, values + order + n);
          load(bend, values + 2 * order + n);
          bend *= term.curvature * values[2 * order + m];
          along = (term.speed * values[order + m]) * speed - term.freedom * all - bend;
          all += bend;
        } else {
          along = -term.freedom * all;
        }
        diagonal += all;
        for (int k = 0; k < kEntries; ++k) sums[k] += term.along[k] * along;
        values += Derivatives ? 3 * order : order;
      }
      for (int axis = 0; axis < Coupled; ++axis) sums[kEntry[axis][axis]] += diagonal;
      for (int k = 0; k < kEntries; ++k) store(sums[k], &blocks[k][n]);
    }
    for (int row = 0; row < Coupled; ++row) {
      double* entry = matrix_.row(Coupled * (first + m) + row);
      for (int column = row; column < Coupled; ++column) *entry++ += blocks[kEntry[row][column]][m];
      for (int n = m + 1; n < order; ++n) {
        for (int column = 0; column < Coupled; ++column) *entry++ += blocks[kEntry[row][column]][n];
      }
    }
  }
}

}  // namespace reparam::detail
