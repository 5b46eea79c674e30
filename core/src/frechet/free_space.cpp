#include "frechet/free_space.hpp"

#include "algebra/interval.hpp"

namespace reparam::detail {
namespace {

constexpr Interval kNothing = {1, 0};

bool any(Interval range) { return range.lower <= range.upper; }

/// The shares of a side that lie within the leash of a point.
Interval within(const Vec& point, const Vec& from, const Vec& to, double leash) {
  const Vec side = to - from;
  const double squared = dot(side, side);
  // The ends are tested alone, so that the two sides at a corner agree about it.
  const bool first = norm(point - from) <= leash;
  const bool last = norm(point - to) <= leash;
  if (!(squared > 0) || (first && last)) return first || last ? Interval{0, 1} : kNothing;
  const double foot = dot(point - from, side) / squared;
  const double across = norm(point - from - foot * side);
  if (across > leash && !first && !last) return kNothing;
  const double half = std::sqrt(std::max(0.0, (leash - across) * (leash + across)) / squared);
  const Interval found = {first ? 0 : std::max(0.0, foot - half), last ? 1 : std::min(1.0, foot + half)};
  return first  ? Interval{0, std::max(0.0, found.upper)}
         : last ? Interval{std::min(1.0, found.lower), 1}
                : found;
}

/// What can be reached of a free border, given the opposite border and the one before it.
Interval onward(Interval free, Interval opposite, Interval before) {
  return any(before)     ? free
         : any(opposite) ? Interval{std::max(free.lower, opposite.lower), free.upper}
                         : kNothing;
}

double index(std::size_t i) { return static_cast<double>(i); }

}  // namespace

Walk FreeSpace::sweep(double leash, Interval start, Interval end) {
  const std::vector<Vec>& a = a_->points;
  const std::vector<Vec>& b = b_->points;
  const std::size_t top = std::min(b_->sides(), static_cast<std::size_t>(end.upper) + 1);
  std::vector<Cell> entries;
  for (std::size_t j = std::min(static_cast<std::size_t>(start.lower), top - 1);
       j < top && index(j) <= start.upper; ++j) {
    const Interval left =
        common(within(a[0], b[j], b[j + 1], leash), {start.lower - index(j), start.upper - index(j)});
    if (any(left)) entries.push_back({j, left, kNothing});
  }
  cells_.clear();
  columns_.clear();
  for (std::size_t i = 0; i < a_->sides() && !entries.empty(); ++i) {
    columns_.push_back(cells_.size());
    std::vector<Cell> exits;
    Interval bottom = kNothing;
    for (std::size_t k = 0, j = 0; k < entries.size() || any(bottom); ++j) {
      if (!any(bottom)) j = entries[k].b;
      if (j == top) break;
      if (*budget_ == 0 || full()) return {Walk::Kind::kUnknown};
      --*budget_;
      const Interval left = k < entries.size() && entries[k].b == j ? entries[k++].left : kNothing;
      cells_.push_back({j, left, bottom});
      const Interval right = onward(within(a[i + 1], b[j], b[j + 1], leash), left, bottom);
      if (any(right)) exits.push_back({j, right, kNothing});
      bottom = onward(within(b[j + 1], a[i], a[i + 1], leash), bottom, left);
    }
    entries = std::move(exits);
  }
  for (const Cell& exit : entries) {
    const Interval reached = common(exit.left, {end.lower - index(exit.b), end.upper - index(exit.b)});
    if (any(reached)) return {Walk::Kind::kPossible, trace(index(exit.b) + reached.upper)};
  }
  return {.furthest = entries.empty() ? furthest(leash) : index(a_->sides())};
}

double FreeSpace::furthest(double leash) const {
  constexpr int kSteps = 32;  // It only places the witness, to this share of a side.
  if (columns_.empty()) return 0;
  const std::size_t i = columns_.size() - 1;
  double share = 0;
  for (const Cell& cell : std::span(cells_).subspan(columns_.back())) {
    for (int k = 0; k <= kSteps; ++k) {
      const Vec other =
          b_->point(index(cell.b) + std::lerp(any(cell.bottom) ? 0 : cell.left.lower, 1.0, 1.0 * k / kSteps));
      if (const Interval free = within(other, a_->points[i], a_->points[i + 1], leash); any(free))
        share = std::max(share, free.upper);
    }
  }
  return index(i) + share;
}

// Each step goes back to the border by which the cell was entered, to a reachable pair that is nowhere ahead.
std::vector<Pair> FreeSpace::trace(double last) const {
  const auto find = [&](std::size_t i, std::size_t j) {
    const std::span<const Cell> column(
        cells_.data() + columns_[i],
        cells_.data() + (i + 1 < columns_.size() ? columns_[i + 1] : cells_.size()));
    return &*std::min(std::ranges::lower_bound(column, j, {}, &Cell::b), column.end() - 1);
  };
  std::size_t i = a_->sides() - 1;
  const Cell* cell = find(i, static_cast<std::size_t>(std::max(0.0, std::ceil(last) - 1)));
  Pair at = {1, std::clamp(last - index(cell->b), 0.0, 1.0)};  // Shares of the cell.
  std::vector<Pair> pairs = {{index(i) + 1, last}};
  for (;;) {
    const bool leftward = any(cell->left) && (cell->left.lower <= at.b || !any(cell->bottom));
    const Interval border = leftward ? cell->left : cell->bottom;
    const double share = std::min(middle(border), leftward ? at.b : at.a);
    pairs.push_back({index(i) + (leftward ? 0 : share), index(cell->b) + (leftward ? share : 0)});
    if (leftward && i == 0) break;
    at = leftward ? Pair{1, share} : Pair{share, 1};
    cell = leftward ? find(--i, cell->b) : cell - 1;
  }
  std::ranges::reverse(pairs);
  return pairs;
}

Walk FreeSpace::walk(double leash) { return sweep(leash, {0, 0}, {index(b_->sides()), index(b_->sides())}); }

// If no start in a range leads to any end in it, a period on, then no start in it leads to its own end.
Walk FreeSpace::search_starts(double leash, Interval start, double resolution) {
  const double period = index(b_->sides()) / 2;
  Walk loose = sweep(leash, start, {start.lower + period, start.upper + period});
  if (loose.kind != Walk::Kind::kPossible) return loose;
  const double half = middle(start);
  double length = norm(b_->point(start.upper) - b_->point(std::max(start.lower, std::floor(start.upper))));
  for (double from = start.lower; std::floor(from) + 1 <= start.upper; from = std::floor(from) + 1)
    length += norm(b_->point(std::floor(from) + 1) - b_->point(from));
  const bool leaf = length <= resolution / 2 || half <= start.lower || half >= start.upper;
  Walk found = sweep(leash + resolution, {half, half}, {half + period, half + period});
  if (found.kind == Walk::Kind::kPossible || leaf)
    return found.kind == Walk::Kind::kPossible ? found : Walk{Walk::Kind::kUnknown};
  found = search_starts(leash, {start.lower, half}, resolution);
  if (found.kind != Walk::Kind::kImpossible) return found;
  Walk other = search_starts(leash, {half, start.upper}, resolution);
  other.furthest = std::max(other.furthest, found.furthest);
  return other;
}

Walk FreeSpace::walk_round(double leash, double resolution) {
  std::vector<Interval> starts;
  for (std::size_t j = 0; 2 * j < b_->sides(); ++j) {
    const Interval free = within(a_->points[0], b_->points[j], b_->points[j + 1], leash);
    if (!any(free)) continue;
    if (starts.empty() || starts.back().upper < index(j) + free.lower)
      starts.push_back({index(j) + free.lower, 0});
    starts.back().upper = index(j) + free.upper;
  }
  Walk all;
  for (const Interval& start : starts) {
    Walk found = search_starts(leash, start, resolution);
    if (found.kind != Walk::Kind::kImpossible) return found;
    all.furthest = std::max(all.furthest, found.furthest);
  }
  return all;
}

}  // namespace reparam::detail
