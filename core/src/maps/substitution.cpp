#include "maps/substitution.hpp"

#include <fmt/core.h>

#include "algebra/interval.hpp"
#include "algebra/roots.hpp"

namespace reparam::detail {
namespace {

std::span<const double> view(const std::vector<double>& coefficients) { return coefficients; }

/// Gives f and g of a piece over the values `from` as those of the part of it that has the values `to`.
void narrow(Polynomial f, Polynomial g, Interval from, Piece& part) {
  const Interval to = part.t;
  const int n = f.degree();
  part.f.resize(n + 1);
  part.g.resize(n + 1);
  for (int i = 0; i <= n; ++i) {
    const double weight = f[i] + g[i];
    const double share = to.width() > 0 ? (f[i] * (from.upper - to.lower) - g[i] * (to.lower - from.lower)) /
                                              (weight * to.width())
                                        : 0;
    part.f[i] = i == 0 ? 0 : i == n ? weight : weight * std::clamp(share, 0.0, 1.0);
    part.g[i] = weight - part.f[i];
  }
}

/// Halves a span of a function until its control values rise.
void add_rising(Bezier span, double origin, Interval s, double noise, std::string_view name, int depth,
                std::vector<Piece>& out) {
  // The fall shrinks fourfold with each halving, so it is far below roundoff by then.
  constexpr int kMaxDepth = 40;
  const auto value = [&](int i) { return span[i].x / span[i].w; };
  const int n = span.degree();
  double fall = 0;
  for (int i = 0; i < n; ++i) fall = std::max(fall, value(i) - value(i + 1));
  if (value(n) < value(0) - noise)
    throw Error(
        fmt::format("{} is not monotone: it turns back between {:.6g} and {:.6g}", name, s.lower, s.upper));
  if (fall > noise && depth < kMaxDepth && middle(s) > s.lower && middle(s) < s.upper) {
    add_rising(split_off_head(span, Split::of(middle(s), s.lower, s.upper)), origin, {s.lower, middle(s)},
               noise, name, depth + 1, out);
    return add_rising(span, origin, {middle(s), s.upper}, noise, name, depth + 1, out);
  }
  const double start = out.empty() ? origin + value(0) : out.back().t.upper;
  Piece piece = {s, {start, std::max(start, origin + value(n))}};
  // What it took to make the control values rise, and to start where the last piece ended.
  piece.drift = n * fall + std::abs(start - (origin + value(0)));
  Polynomial f(n);
  Polynomial g(n);
  for (int i = 0; i <= n; ++i) {
    f[i] = span[i].w *
           (value(n) > value(0) ? std::clamp((value(i) - value(0)) / (value(n) - value(0)), 0.0, 1.0) : 0);
    g[i] = span[i].w - f[i];
  }
  narrow(f, g, piece.t, piece);
  out.push_back(std::move(piece));
}

}  // namespace

double Piece::value(double at) const {
  if (at <= s.lower || at >= s.upper) return at >= s.upper ? t.upper : t.lower;
  const Split place = Split::of(at, s.lower, s.upper);
  const double rising = evaluate(view(f), place);
  return std::min(t.upper, t.lower + t.width() * (rising / (rising + evaluate(view(g), place))));
}

double Piece::slope(double at) const {
  const Split place = Split::of(at, s.lower, s.upper);
  const auto [rising, rise] = evaluate_with_slope(view(f), place);
  const auto [falling, fall] = evaluate_with_slope(view(g), place);
  return t.width() / s.width() * (rise * falling - fall * rising) / ((rising + falling) * (rising + falling));
}

double Piece::share_at(double at) const {
  if (at <= t.lower || at >= t.upper) return at >= t.upper ? 1 : 0;
  const Split wanted = Split::of(at, t.lower, t.upper);
  if (degree() == 1) return wanted.u * g[0] / (wanted.u * g[0] + wanted.v * f[1]);
  return rising_root(
      [&](double u) {
        return wanted.v * evaluate(view(f), {u, 1 - u}) - wanted.u * evaluate(view(g), {u, 1 - u});
      },
      {0, 1});
}

Piece Piece::part(Interval shares, Interval values) const {
  if (values == t) return *this;
  Piece part = {{std::lerp(s.lower, s.upper, shares.lower), std::lerp(s.lower, s.upper, shares.upper)},
                values};
  part.drift = std::min(drift, start_drift + (degree() + 2) * shares.upper * drift);
  narrow(restricted(view(f), {0, 1}, shares), restricted(view(g), {0, 1}, shares), t, part);
  return part;
}

Piece Piece::split_off(double u, double at) {
  const double place = std::lerp(s.lower, s.upper, u);
  const Interval values = t;
  Polynomial rising(view(f));
  Polynomial falling(view(g));
  Piece head = {.s = {s.lower, place}, .t = {t.lower, at}, .drift = drift};
  narrow(split_off_head(rising, {u, 1 - u}), split_off_head(falling, {u, 1 - u}), values, head);
  s.lower = place;
  t.lower = at;
  narrow(rising, falling, values, *this);
  return head;
}

Substitution Substitution::of(const Curve& function, std::string_view name, double drift) {
  const PiecewiseBezier path(function);
  std::vector<Piece> pieces;
  for (std::size_t i = 0; i < path.size(); ++i) {
    const double rounding = 4 * kEpsilon * std::abs(path.origin(i).x);
    const double noise = path.roundoff(i) + rounding;
    const Interval s = path.range(i);
    const std::size_t first = pieces.size();
    add_rising(path.bezier(i), path.origin(i).x, s, noise, name, 0, pieces);
    // A cut is placed to a few roundings of s, over which the function goes on.
    const double slip = 4 * kEpsilon * top_speed(path.bezier(i)) / s.width();
    for (Piece& piece : std::span(pieces).subspan(first))
      piece.drift += drift + noise + slip * std::max(std::abs(s.lower), std::abs(s.upper));
    // The first coefficient is exact, and at the share u the others weigh at most degree times u. That
    // matters for a function that starts level, whose inverse magnifies any error there.
    if (i == 0 && !path.rational()) pieces.front().start_drift = drift + rounding + slip * std::abs(s.lower);
  }
  const double end = function.poles().back()[0];
  for (Piece& piece : pieces) {
    piece.drift += std::max(piece.t.upper - end, 0.0);
    piece.t = {std::min(piece.t.lower, end), std::min(piece.t.upper, end)};
  }
  pieces.back().t.upper = end;
  return Substitution(std::move(pieces));
}

double Substitution::forward(double t) const {
  if (t <= domain().lower || t >= domain().upper) return t >= domain().upper ? range().upper : range().lower;
  const Piece& piece = *std::ranges::partition_point(pieces_, [t](const Piece& p) { return p.t.upper <= t; });
  return std::lerp(piece.s.lower, piece.s.upper, piece.share_at(t));
}

const Piece& Substitution::piece_at(double s, bool from_left) const {
  return *std::partition_point(pieces_.begin(), pieces_.end() - 1,
                               [&](const Piece& p) { return from_left ? p.s.upper < s : p.s.upper <= s; });
}

double Substitution::inverse(double s) const { return piece_at(s).value(s); }

Substitution Substitution::snapped_to(const PiecewiseBezier& path) const {
  constexpr double kShare = 1e-6;  // Of the pieces beside a joint, whose speed changes by as much.
  std::vector<Piece> out = pieces_;
  for (std::size_t i = 1; i < out.size(); ++i) {
    const double joint = out[i].t.lower;
    const double reach = kShare * std::min(out[i - 1].t.width(), out[i].t.width());
    const auto knot = std::ranges::lower_bound(path.breaks(), joint - reach);
    if (knot != path.breaks().end() && *knot <= joint + reach &&
        !std::ranges::binary_search(path.breaks(), joint))
      out[i - 1].t.upper = out[i].t.lower = *knot;
  }
  return Substitution(std::move(out));
}

Substitution Substitution::cut_for(const PiecewiseBezier& path) const {
  const Interval wanted = path.domain();
  std::vector<Piece> out;
  // Each part is taken from the whole piece, so that roundoff does not add up from cut to cut.
  for (const Piece& piece : pieces_) {
    double t = piece.t.lower;
    double share = 0;
    const auto keep_until = [&](double next_t, double next_share) {
      if (t >= wanted.lower && next_t <= wanted.upper)
        out.push_back(piece.part({share, next_share}, {t, next_t}));
      t = next_t;
      share = next_share;
    };
    for (auto cut = std::ranges::upper_bound(path.breaks(), piece.t.lower);
         cut != path.breaks().end() && *cut < piece.t.upper; ++cut) {
      keep_until(*cut, std::max(share, piece.share_at(*cut)));
    }
    keep_until(piece.t.upper, 1);
  }
  return Substitution(std::move(out));
}

Substitution Substitution::cut_at(const std::vector<double>& places, double snap) const {
  std::vector<Piece> out;
  for (Piece piece : pieces_) {
    if (!out.empty()) piece.s.lower = out.back().s.upper;
    const auto near = std::ranges::lower_bound(places, piece.s.upper - snap);
    if (near != places.end() && *near <= piece.s.upper + snap) piece.s.upper = *near;
    for (auto cut = std::ranges::upper_bound(places, piece.s.lower);
         cut != places.end() && *cut < piece.s.upper; ++cut) {
      out.push_back(piece.split_off((*cut - piece.s.lower) / piece.s.width(), piece.value(*cut)));
      out.back().s.upper = piece.s.lower = *cut;
    }
    out.push_back(std::move(piece));
  }
  return Substitution(std::move(out));
}

std::pair<Bezier, std::size_t> composed(const PiecewiseBezier& path, const Piece& piece) {
  const std::size_t i = path.locate(piece.t.lower);
  Polynomial f(view(piece.f));
  Polynomial g(view(piece.g));
  // The weights of the map are raised to the path's degree, so their common factor is taken out first.
  const double scale = unit_scale(std::max(hull(f).upper, hull(g).upper));
  for (int k = 0; k <= piece.degree(); ++k) {
    f[k] *= scale;
    g[k] *= scale;
  }
  Bezier span = composition(path.bezier(i, piece.t), f, g);
  if (path.rational() || hull(weights(span)).upper > 2) normalize_weights(span);
  return {span, i};
}

}  // namespace reparam::detail
