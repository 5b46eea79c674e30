#include "maps/coupling.hpp"

#include "algebra/interval.hpp"
#include "algebra/roots.hpp"

namespace reparam::detail {

double MapSegment::forward(double at) const {
  if (at >= t.upper) return s.upper;
  if (at <= t.lower) return s.lower;
  if (degree == 1 && t == s) return at;
  return std::min(s.upper, s.lower + s.width() * evaluate(coefficients(), Split::of(at, t.lower, t.upper)));
}

double MapSegment::inverse(double at) const {
  if (at >= s.upper) return t.upper;
  if (degree == 1 && t == s) return std::max(at, t.lower);
  return rising_root([&](double guess) { return forward(guess) - at; }, t);
}

double MapSegment::slope(double at) const {
  return s.width() / t.width() * evaluate_with_slope(coefficients(), Split::of(at, t.lower, t.upper)).second;
}

MapSegment MapSegment::part(Interval new_t, Interval new_s) const {
  if (new_t == t && new_s == s) return *this;
  MapSegment result = {new_t, new_s};
  const Polynomial piece = restricted(coefficients(), t, new_t);
  const double rise = piece.back() - piece.front();
  if (rise > 0) {
    result.degree = degree;
    for (int i = 0; i <= degree; ++i) result.shape[i] = (piece[i] - piece.front()) / rise;
    result.enforce_order();
  }
  return result;
}

void MapSegment::enforce_order() {
  shape[0] = 0;
  shape[degree] = 1;
  for (int i = 1; i < degree; ++i)
    shape[i] = shape[i] > shape[i - 1] ? std::min(shape[i], 1.0) : shape[i - 1];
}

const MapSegment& Coupling::segment_at(double t, bool from_left) const {
  return *std::partition_point(segments_.begin(), segments_.end() - 1, [&](const MapSegment& segment) {
    return from_left ? segment.t.upper < t : segment.t.upper <= t;
  });
}

double Coupling::inverse(double s) const {
  if (s <= range().lower) return domain().lower;
  const auto ends_before = [s](const MapSegment& segment) { return segment.s.upper <= s; };
  return std::partition_point(segments_.begin(), segments_.end() - 1, ends_before)->inverse(s);
}

Coupling Coupling::part(Interval t) const {
  if (t == domain()) return *this;
  std::vector<MapSegment> segments(&segment_at(t.lower), &segment_at(t.upper, true) + 1);
  for (MapSegment* segment : {&segments.front(), &segments.back()}) {
    const Interval kept = common(segment->t, t);
    *segment = segment->part(kept, {segment->forward(kept.lower), segment->forward(kept.upper)});
  }
  return Coupling(std::move(segments));
}

}  // namespace reparam::detail
