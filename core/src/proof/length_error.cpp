// The error is known at the ends of a cell. If its slope varies by d over the cell's width h, then in between
// it leaves the chord by at most d h / 4. Both shares rise, so it also stays within h of its ends.
#include "proof/length_error.hpp"

#include "algebra/interval.hpp"
#include "proof/speed.hpp"

namespace reparam::detail {
namespace {

class Prover {
 public:
  Prover(const PiecewiseBezier& path, const LengthTable& lengths, double precision)
      : path_(path), lengths_(lengths), precision_(precision) {}

  [[nodiscard]] double error(double t) const {
    return lengths_.at(t) / lengths_.total().value - (t - path_.domain().lower) / path_.domain().width();
  }

  [[nodiscard]] double cell(std::size_t span, Interval range, double first, double last, int depth) const {
    constexpr int kMaxDepth = 16;  // A cell this deep keeps its bound: true, if loose.
    const double known = weaker(std::abs(first), std::abs(last));
    const double bulge =
        speed_hull(path_.bezier(span, range), path_.rational(), path_.roundoff(span)).width() /
        (4 * lengths_.total().value);
    const double slack = std::min(bulge, range.width() / path_.domain().width());
    if (slack <= std::max(precision_, 0.01 * known) || depth == kMaxDepth) return known + slack;
    const double between = error(middle(range));
    return weaker(cell(span, {range.lower, middle(range)}, first, between, depth + 1),
                  cell(span, {middle(range), range.upper}, between, last, depth + 1));
  }

 private:
  const PiecewiseBezier& path_;
  const LengthTable& lengths_;
  double precision_;
};

}  // namespace

std::vector<double> bound_length_error(const PiecewiseBezier& path, const LengthTable& lengths,
                                       double precision) {
  if (!(lengths.total().value > lengths.total().error)) {
    std::vector<double> whole(path.size(), 1);  // No two shares differ by more.
    return whole;
  }
  const Prover prover(path, lengths, precision);
  const double margin = 4 * lengths.total().error / lengths.total().value + 8 * kEpsilon;
  std::vector<double> bounds;
  for (std::size_t i = 0; i < path.size(); ++i) {
    const Interval range = path.range(i);
    bounds.push_back(prover.cell(i, range, prover.error(range.lower), prover.error(range.upper), 0) + margin);
  }
  return bounds;
}

}  // namespace reparam::detail
