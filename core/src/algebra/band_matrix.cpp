#include "algebra/band_matrix.hpp"

#include <array>
#include <cmath>

namespace reparam::detail {

// Afterwards the diagonal holds 1 / D, and the rest of each row holds D L^T.
bool BandMatrix::factor_plainly() {
  for (std::size_t i = 0; i < size_; ++i) {
    double* __restrict pivot = row(i);
    if (!(pivot[0] > 0) || !std::isfinite(pivot[0])) return false;
    pivot[0] = 1 / pivot[0];
    const std::size_t count = reach(i);
    for (std::size_t k = 1; k < count; ++k) {
      double* __restrict below = row(i + k);
      const double ratio = pivot[k] * pivot[0];
      for (std::size_t j = k; j < count; ++j) below[j - k] -= ratio * pivot[j];
    }
  }
  return true;
}

// The same subtractions in the same order, but each row takes all of them at once.
template <int Chunks>
bool BandMatrix::factor_in_registers() {
  constexpr int kWidth = Chunks * kLanes;
  return vectorized([this] {
    for (std::size_t i = 0; i < size_; ++i) {
      double* own = row(i);
      Lanes sums[Chunks];
      for (int c = 0; c < Chunks; ++c) load(sums[c], own + c * kLanes);
#pragma GCC unroll 32
      for (int k = kWidth - 1; k > 0; --k) {
        if (static_cast<std::size_t>(k) > i) continue;
        const double* above = own - k * (kWidth + kLanes);
        const double ratio = above[k] * above[0];
#pragma GCC unroll 8
        for (int c = 0; k + c * kLanes < kWidth; ++c) {
          Lanes entries;
          load(entries, above + k + c * kLanes);
          sums[c] -= ratio * entries;
        }
      }
      for (int c = 0; c < Chunks; ++c) store(sums[c], own + c * kLanes);
      if (!(own[0] > 0) || !std::isfinite(own[0])) return false;
      own[0] = 1 / own[0];
    }
    return true;
  });
}

bool BandMatrix::factor() {
  if (!in_registers() || plain_path_only) return factor_plainly();
  constexpr std::array kKernels = {&BandMatrix::factor_in_registers<3>, &BandMatrix::factor_in_registers<4>,
                                   &BandMatrix::factor_in_registers<5>, &BandMatrix::factor_in_registers<6>,
                                   &BandMatrix::factor_in_registers<7>, &BandMatrix::factor_in_registers<8>};
  return (this->*kKernels.at(stride_ / kLanes - 4))();
}

}  // namespace reparam::detail
