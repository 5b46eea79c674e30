#include "maps/coupling.hpp"

#include "algebra/interval.hpp"
#include "algebra/roots.hpp"

namespace reparam::detail {

double Link::forward(double at) const {
  if (at >= t.upper) return s.upper;
  if (at <= t.lower) return s.lower;
  if (degree == 1 && t == s) return at;
  return std::min(s.upper, s.lower + s.width() * evaluate(coefficients(), Split::of(at, t.lower, t.upper)));
}

double Link::inverse(double at) const {
  if (at >= s.upper) return t.upper;
  if (degree == 1 && t == s) return std::max(at, t.lower);
  return rising_root([&](double guess) { return forward(guess) - at; }, t);
}

double Link::slope(double at) const {
  return s.width() / t.width() * evaluate_with_slope(coefficients(), Split::of(at, t.lower, t.upper)).second;
}

Link Link::part(Interval new_t, Interval new_s) const {
  if (new_t == t && new_s == s) return *this;
  Link result = {new_t, new_s};
  const Polynomial piece = restricted(coefficients(), t, new_t);
  const double rise = piece.back() - piece.front();
  if (rise > 0) {
    result.degree = degree;
    for (int i = 0; i <= degree; ++i) result.shape[i] = (piece[i] - piece.front()) / rise;
    result.enforce_order();
  }
  return result;
}

void Link::enforce_order() {
  shape[0] = 0;
  shape[degree] = 1;
  for (int i = 1; i < degree; ++i)
    shape[i] = shape[i] > shape[i - 1] ? std::min(shape[i], 1.0) : shape[i - 1];
}

const Link& Coupling::link_at(double t, bool from_left) const {
  return *std::partition_point(links_.begin(), links_.end() - 1, [&](const Link& link) {
    return from_left ? link.t.upper < t : link.t.upper <= t;
  });
}

double Coupling::inverse(double s) const {
  if (s <= range().lower) return domain().lower;
  const auto ends_before = [s](const Link& link) { return link.s.upper <= s; };
  return std::partition_point(links_.begin(), links_.end() - 1, ends_before)->inverse(s);
}

Coupling Coupling::part(Interval t) const {
  if (t == domain()) return *this;
  std::vector<Link> links(&link_at(t.lower), &link_at(t.upper, true) + 1);
  for (Link* link : {&links.front(), &links.back()}) {
    const Interval kept = common(link->t, t);
    *link = link->part(kept, {link->forward(kept.lower), link->forward(kept.upper)});
  }
  return Coupling(std::move(links));
}

}  // namespace reparam::detail
