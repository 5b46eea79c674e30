#include "methods/composition.hpp"

#include "curve/joiner.hpp"
#include "curve/periodic.hpp"

namespace reparam::detail {
namespace {

std::vector<Candidate> alone(std::optional<Candidate> candidate) {
  std::vector<Candidate> all;
  if (candidate) all.push_back(std::move(*candidate));
  return all;
}

/// A periodic form needs equal weights at both ends. A chain of Möbius maps only has them if it is C1 all
/// round.
bool can_wrap(Curve::Data& data) {
  constexpr double kSame = 1e-13;
  if (data.poles.size() < 3 || data.weights.empty()) return data.poles.size() >= 3;
  if (std::abs(data.weights.back() / data.weights.front() - 1) >
      kSame * static_cast<double>(data.poles.size()))
    return false;
  data.weights.back() = data.weights.front();
  return true;
}

}  // namespace

std::optional<Candidate> composition_of(const MeasuredCurve& input, Substitution map, int degree) {
  const Curve& curve_in = input.curve();
  Joiner joiner(curve_in.dimension(), std::max(degree, curve_in.degree() * map.degree()));
  for (const Piece& piece : map.pieces()) {
    const auto [span, i] = composed(input.path(), piece);
    joiner.add(span, input.path().origin(i), piece.s);
  }
  Curve::Data data = joiner.finish();
  keep_ends(curve_in, data);
  if (curve_in.periodic() && can_wrap(data)) data = wrapped(data, 0);
  std::optional<Curve> curve = valid_curve(std::move(data));
  if (!curve) return {};
  PiecewiseBezier path(*curve);
  return Candidate{std::move(*curve), std::move(path), shared(std::move(map))};
}

std::vector<Candidate> FittedComposition::propose() {
  return alone(composition_of(*input_, map_.map().snapped_to(input_->path()).cut_for(input_->path())));
}

std::vector<Candidate> FixedMapComposition::propose() {
  return alone(composition_of(*input_, map_->cut_for(input_->path())));
}

}  // namespace reparam::detail
