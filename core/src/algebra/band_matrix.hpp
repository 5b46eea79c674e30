// A symmetric positive definite band matrix and its L D L^T solver, in time linear in its size. Written by
// hand because Eigen has no band solver, and the fitter solves thousands of small systems.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "algebra/lanes.hpp"

namespace reparam::detail {

class BandMatrix {
 public:
  /// Makes it a zero matrix in which row i may hold columns i to i + width - 1 and their mirror images.
  void reset(std::size_t size, std::size_t width) {
    size_ = size;
    width_ = width;
    stride_ = in_registers() ? (width + 2 * kLanes - 1) / kLanes * kLanes : width;
    values_.assign(size * stride_, 0);
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::size_t width() const { return width_; }

  /// The entries of row i, from the diagonal on.
  double* row(std::size_t i) { return &values_[i * stride_]; }

  /// Entry (i, j), which lies in the band.
  double& operator()(std::size_t i, std::size_t j) { return i <= j ? row(i)[j - i] : row(j)[i - j]; }

  /// Gives row and column i the entries of the identity.
  void isolate(std::size_t i) {
    for (std::size_t k = 1; k < width_; ++k) {
      row(i)[k] = 0;
      if (k <= i) row(i - k)[k] = 0;
    }
    row(i)[0] = 1;
  }

  /// Overwrites the matrix with its factors. False if it is singular to working precision.
  bool factor();

  /// Overwrites the right-hand side with the solution, after `factor`.
  template <class T>
  void solve(std::span<T> x) {
    for (std::size_t i = 0; i < size_; ++i) {
      const double* entries = row(i);
      const std::size_t count = reach(i);
      const T pivot = x[i] = entries[0] * x[i];
      for (std::size_t k = 1; k < count; ++k) x[i + k] -= entries[k] * pivot;
    }
    for (std::size_t i = size_; i-- > 0;) {
      const double* entries = row(i);
      T sum{};
      for (std::size_t k = reach(i); k-- > 1;) sum += entries[k] * x[i + k];
      x[i] -= entries[0] * sum;
    }
  }

 private:
  /// Whether a row is worth holding in vector registers, and fits them. Then some zeros follow each row.
  [[nodiscard]] bool in_registers() const { return width_ > 8 && width_ <= 32; }
  bool factor_plainly();
  template <int Chunks>
  bool factor_in_registers();

  [[nodiscard]] std::size_t reach(std::size_t i) const { return size_ - i < width_ ? size_ - i : width_; }

  std::size_t size_ = 0;
  std::size_t width_ = 0;
  std::size_t stride_ = 0;
  std::vector<double> values_;
};

}  // namespace reparam::detail
