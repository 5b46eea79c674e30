// Curves with one degree and one knot vector, which are to change by one map and keep sharing their knots.
//
// The rows C_j of a surface S(u, v) = sum of N_j(v) C_j(u) are such a family. If each moves by at most e
// under one map of u, so does the surface. Each row counts as a curve of its own, whose weights may be
// rescaled or dropped, so a rational surface gives its numerators and its weights as separate polynomial
// rows. A single curve is the family of one.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "input/measured_curve.hpp"

namespace reparam::detail {

class CurveFamily {
 public:
  /// The rows must outlive the family. Throws Error if there are none, if their degrees or knots differ, or
  /// if the tolerance is below the roundoff of one.
  CurveFamily(std::span<const Curve> rows, const Options& options);

  /// The family of one. That must outlive it.
  explicit CurveFamily(const MeasuredCurve& only) : rows_{&only} {}

  CurveFamily(const CurveFamily&) = delete;
  CurveFamily& operator=(const CurveFamily&) = delete;
  ~CurveFamily() = default;

  [[nodiscard]] std::span<const MeasuredCurve* const> rows() const { return rows_; }
  [[nodiscard]] const Options& options() const { return front().options(); }

  /// The first row, which has the degree and the knots of all.
  [[nodiscard]] const MeasuredCurve& front() const { return *rows_.front(); }

  /// Whether every row is.
  [[nodiscard]] bool periodic() const;

  /// Each row as its own result.
  [[nodiscard]] std::vector<Result> kept(Status status, const Diagnostic& reason) const;

 private:
  std::vector<std::unique_ptr<const MeasuredCurve>> owned_;
  std::vector<const MeasuredCurve*> rows_;
};

/// The curves of these results.
std::vector<Curve> curves_of(std::span<const Result> results);

}  // namespace reparam::detail
