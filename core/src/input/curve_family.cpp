#include "input/curve_family.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace reparam::detail {

CurveFamily::CurveFamily(std::span<const Curve> rows, const Options& options) {
  if (rows.empty()) throw Error("a family of curves needs at least one");
  for (const Curve& row : rows) {
    if (row.degree() != rows.front().degree() || row.knots() != rows.front().knots())
      throw Error(fmt::format("curve {} of the family differs from the first in its degree or its knots",
                              rows_.size() + 1));
    rows_.push_back(owned_.emplace_back(std::make_unique<const MeasuredCurve>(row, options)).get());
  }
}

bool CurveFamily::periodic() const {
  return std::ranges::all_of(rows_, [](const MeasuredCurve* row) { return row->curve().periodic(); });
}

std::vector<Result> CurveFamily::kept(Status status, const Diagnostic& reason) const {
  std::vector<Result> results;
  results.reserve(rows_.size());
  for (const MeasuredCurve* row : rows_) results.push_back(row->kept(status, reason, row->speed()));
  return results;
}

std::vector<Curve> curves_of(std::span<const Result> results) {
  std::vector<Curve> curves;
  curves.reserve(results.size());
  for (const Result& result : results) curves.push_back(result.curve);
  return curves;
}

}  // namespace reparam::detail
