#include "algebra/band_matrix.hpp"

#include <cmath>

namespace reparam::detail {

// Afterwards the diagonal holds 1 / D, and the rest of each row holds D L^T.
bool BandMatrix::factor() {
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

}  // namespace reparam::detail
