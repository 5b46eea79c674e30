#include "methods/composition.hpp"

#include "curve/joiner.hpp"
#include "curve/periodic.hpp"

namespace reparam::detail {
namespace {

/// A periodic form needs equal weights at both ends. A chain of Möbius maps only has them if it is C1 all
/// round.
bool can_wrap(const Curve::Data& data) {
  // For each pole: well above the roundoff that the chain of weights gathers, and far below any tolerance.
  constexpr double kSame = 1e-13;
  if (data.poles.size() < 3) return false;
  return data.weights.empty() || std::abs(data.weights.back() / data.weights.front() - 1) <=
                                     kSame * static_cast<double>(data.poles.size());
}

Curve::Data composed_row(const MeasuredCurve& row, const Substitution& map, int degree) {
  Joiner joiner(row.curve().dimension(), std::max(degree, row.curve().degree() * map.degree()));
  for (const Piece& piece : map.pieces()) {
    const auto [span, i] = composed(row.path(), piece);
    joiner.add(span, row.path().origin(i), piece.s);
  }
  Curve::Data data = joiner.finish();
  keep_ends(row.curve(), data);
  return data;
}

}  // namespace

std::vector<Candidate> compositions_of(const CurveFamily& family, Substitution map, int degree) {
  std::vector<Curve::Data> rows;
  for (const MeasuredCurve* row : family.rows()) rows.push_back(composed_row(*row, map, degree));
  if (family.periodic() && std::ranges::all_of(rows, can_wrap)) {
    for (Curve::Data& row : rows) {
      if (!row.weights.empty()) row.weights.back() = row.weights.front();
      row = wrapped(row, 0);
    }
  }
  return candidates_of(std::move(rows), shared(std::move(map)));
}

std::vector<Candidate> FittedComposition::propose() {
  return compositions_of(CurveFamily(*input_), map_.map().snapped_to(input_->path()).cut_for(input_->path()));
}

std::vector<Candidate> FixedMapComposition::propose() {
  return compositions_of(*family_, map_->cut_for(family_->front().path()));
}

}  // namespace reparam::detail
