#include "loft/crossing.hpp"

#include "algebra/interval.hpp"

namespace reparam::detail {
namespace {

/// Steps to the nearest points of the two tangents, within the cells.
Crossing within(const PiecewiseBezier& a, const CellChain::Cell& first, const PiecewiseBezier& b,
                const CellChain::Cell& second) {
  constexpr int kSteps = 12;  // The cells are nearly straight, so a crossing takes four.
  double s = middle(first.range);
  double t = middle(second.range);
  Crossing best;
  for (int step = 0; step < kSteps; ++step) {
    const Jet p = a.jet(first.span, s, {});
    const Jet q = b.jet(second.span, t, {});
    const Vec gap = q.point - p.point;
    if (norm(gap) < best.gap) best = {{s, t}, {p.point, q.point}, norm(gap)};
    const auto moved = [](double x, double top, double bottom, Interval range) {
      return bottom > 0 ? std::clamp(x + top / bottom, range.lower, range.upper) : x;
    };
    const Vec normal = cross(p.velocity, q.velocity);
    const double free = moved(s, dot(cross(gap, q.velocity), normal), dot(normal, normal), first.range);
    const double next_t =
        moved(t, dot((free - s) * p.velocity - gap, q.velocity), dot(q.velocity, q.velocity), second.range);
    const double next_s =
        moved(s, dot(gap + (next_t - t) * q.velocity, p.velocity), dot(p.velocity, p.velocity), first.range);
    if (next_s == s && next_t == t) break;
    s = next_s;
    t = next_t;
  }
  return best;
}

/// Curves that meet at a shallow angle may come near each other twice within a pair of cells, and Newton's
/// method finds either place. So the halves of the cells are searched too, while they could come nearer.
void search(const CellChain& first, const CellChain::Cell& a, const CellChain& second,
            const CellChain::Cell& b, int halvings, double enough, Crossing& best) {
  if (best.gap <= enough || norm(b.centre - a.centre) - a.radius - b.radius >= best.gap) return;
  if (const Crossing found = within(first.path(), a, second.path(), b); found.gap < best.gap) best = found;
  if (halvings == 0) return;
  const bool of_first = a.radius > b.radius;
  const Interval range = (of_first ? a : b).range;
  for (const Interval half : {Interval{range.lower, middle(range)}, Interval{middle(range), range.upper}})
    search(first, of_first ? first.cell(a.span, half) : a, second, of_first ? b : second.cell(b.span, half),
           halvings - 1, enough, best);
}

}  // namespace

CellChain::CellChain(const Curve& curve) : path_(curve) {
  constexpr int kPerDegree = 2;  // Cells to a span, so that none turns by much.
  const int steps = kPerDegree * path_.degree();
  for (std::size_t i = 0; i < path_.size(); ++i) {
    const Interval span = path_.range(i);
    for (int k = 0; k < steps; ++k)
      cells_.push_back(cell(i, {std::lerp(span.lower, span.upper, 1.0 * k / steps),
                                std::lerp(span.lower, span.upper, (k + 1.0) / steps)}));
  }
}

CellChain::Cell CellChain::cell(std::size_t span, Interval range) const {
  const Vec centre = path_.jet(span, middle(range), path_.origin(span)).point;
  return {span, range, path_.origin(span) + centre, radius(translated(path_.bezier(span, range), -centre))};
}

Crossing nearest_points(const CellChain& first, const CellChain& second, double enough) {
  struct Candidate {
    double least;
    const CellChain::Cell* a;
    const CellChain::Cell* b;
  };
  std::vector<Candidate> candidates;
  double most = kInfinity;
  for (const CellChain::Cell& a : first.cells()) {
    for (const CellChain::Cell& b : second.cells()) {
      const Vec offset = b.centre - a.centre;
      if (const double reach = most + a.radius + b.radius; dot(offset, offset) > reach * reach) continue;
      most = std::min(most, norm(offset));
      candidates.push_back({norm(offset) - a.radius - b.radius, &a, &b});
    }
  }
  std::erase_if(candidates, [most](const Candidate& candidate) { return candidate.least > most; });
  std::ranges::stable_sort(candidates, {}, &Candidate::least);
  constexpr int kHalvings = 10;  // Places that are a thirtieth of a cell apart are then told apart.
  Crossing best;
  for (const auto& [least, a, b] : candidates) search(first, *a, second, *b, kHalvings, enough, best);
  return best;
}

}  // namespace reparam::detail
