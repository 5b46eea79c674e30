// The domain is cut wherever either surface has a knot. On each cell both are rational Bézier patches, and so
// is their difference. Its weights are positive, so it lies in the hull of its control points. Nothing is
// assumed about how the result was made.
#include "surface/surface_deviation.hpp"

#include "algebra/interval.hpp"
#include "maps/coupling.hpp"
#include "surface/net.hpp"
#include "surface/patch.hpp"

namespace reparam::detail {
namespace {

/// A span of a surface by its first knot, with the result's parameters at its ends.
struct Span {
  std::size_t knot;
  Interval s;
};

/// A range of the result's parameter that lies within one span of each surface.
struct Strip {
  Span input;
  Span result;
  /// If not zero, the strip lies outside the domain instead: from the end of the spans on for so much of the
  /// result's parameter, or before their start if it is negative.
  double overhang = 0;

  [[nodiscard]] Interval s() const { return common(input.s, result.s); }
};

std::vector<Span> spans_of(const Surface& surface, int direction) {
  const std::vector<double>& knots = surface.data().knots[direction];
  std::vector<Span> spans;
  for (std::size_t k = surface.data().degrees[direction]; k < poles_along(surface.data(), direction); ++k) {
    if (knots[k] < knots[k + 1]) spans.push_back({k, {knots[k], knots[k + 1]}});
  }
  return spans;
}

std::vector<Strip> strips_of(const Surface& input, const Surface& result, const ParameterMap& map,
                             int direction) {
  const std::vector<Span> spans = spans_of(result, direction);
  std::vector<Strip> strips;
  auto next = spans.begin();
  for (const auto& [knot, t] : spans_of(input, direction)) {
    const Span mapped = {knot, {map.forward(t.lower), map.forward(t.upper)}};
    while (next + 1 != spans.end() && next->s.upper <= mapped.s.lower) ++next;
    strips.push_back({mapped, *next});
    while (next + 1 != spans.end() && next->s.upper < mapped.s.upper) strips.push_back({mapped, *++next});
  }
  return strips;
}

/// The strips between the ends of the input's domain and those of a range that overhangs it. The map goes on
/// with its slope on the outermost span.
std::vector<Strip> overhanging(const Surface& input, const std::vector<Strip>& inner, int direction,
                               Interval range) {
  std::vector<Strip> strips;
  if (input.periodic(direction)) return strips;
  const std::vector<double>& knots = input.data().knots[direction];
  const auto add = [&](Strip strip, double overhang) {
    const std::size_t k = strip.input.knot;
    strip.overhang = overhang * strip.input.s.width() / (knots[k + 1] - knots[k]);
    strips.push_back(strip);
  };
  const Interval domain = input.domain(direction);
  if (range.lower < domain.lower) add(inner.front(), range.lower - domain.lower);
  if (range.upper > domain.upper) add(inner.back(), range.upper - domain.upper);
  return strips;
}

/// How much extrapolating onto a strip enlarges the coefficients of a span, and so their roundoff.
double amplification(const Strip& strip, const Span& span, int degree) {
  return std::pow(1 + 2 * std::abs(strip.overhang) / span.s.width(), degree);
}

void to_strip(Patch& patch, const Surface& surface, int direction, const Span& span, const Strip& strip) {
  to_bezier_form(patch, surface, direction, span.knot, span.s, strip.overhang == 0 ? strip.s() : span.s);
  if (strip.overhang != 0) extrapolate(patch, direction, strip.overhang / span.s.width());
}

Vec last_pole(const Surface& surface, const Span& u, const Span& v) {
  return to_vec(surface.data().poles[pole_index(surface.data(), 0, u.knot, v.knot)]);
}

/// A bound on how far a point of the result moves when the map of a direction rounds its parameter.
double slide(const Surface& result, const ParameterMap& map, int direction) {
  const auto* coupling = as<Coupling>(map);
  if (coupling != nullptr && coupling->segments().size() == 1 && map.domain() == map.range()) return 0;
  const std::vector<Span> in_v = spans_of(result, 1);
  double speed = 0;
  for (const Span& u : spans_of(result, 0)) {
    for (const Span& v : in_v) {
      Patch patch = control_patch(result, {u.knot, v.knot}, last_pole(result, u, v));
      to_bezier_form(patch, result, 0, u.knot, u.s, u.s);
      to_bezier_form(patch, result, 1, v.knot, v.s, v.s);
      speed = weaker(speed, top_speed(patch, direction) / (direction == 0 ? u : v).s.width());
    }
  }
  return 8 * kEpsilon * weaker(std::abs(map.range().lower), std::abs(map.range().upper)) * speed;
}

class Prover {
 public:
  Prover(const Surface& input, const Surface& result, double limit)
      : input_(input), result_(result), limit_(limit) {}

  /// The bound on one cell, for parameters that are mapped without rounding.
  double cell(const Strip& u, const Strip& v) {
    const Vec origin = last_pole(input_, u.input, v.input);
    double rounding = 0;
    const auto patch_of = [&](const Surface& surface, const Span& in_u, const Span& in_v) {
      Patch patch = control_patch(surface, {in_u.knot, in_v.knot}, origin);
      // A coefficient of a product sums about as many terms as a patch has, and rounds once for each.
      const int steps = patch.degree(0) + patch.degree(1);
      const auto terms = static_cast<double>(patch.values().size());
      double margin = roundoff(steps, radius(patch)) + 4 * terms * kEpsilon * radius(patch);
      const double heaviest = std::ranges::max(patch.values(), {}, &Vec::w).w;
      to_strip(patch, surface, 0, in_u, u);
      to_strip(patch, surface, 1, in_v, v);
      if (u.overhang != 0 || v.overhang != 0) {
        // Extrapolation subtracts, so it rounds by a share of the largest coefficient that it passes through.
        const double lightest = std::ranges::min(patch.values(), {}, &Vec::w).w;
        const double growth =
            amplification(u, in_u, patch.degree(0)) * amplification(v, in_v, patch.degree(1));
        margin = lightest > 0 ? growth * (margin + roundoff(steps, radius(patch))) * heaviest / lightest
                              : kInfinity;
      }
      rounding += margin;
      return patch;
    };
    const Patch from = patch_of(input_, u.input, v.input);
    const Patch to = patch_of(result_, u.result, v.result);
    const double evaluating = 4 * kEpsilon * norm(origin);  // For one who checks in doubles.
    margin_ = weaker(rounding + evaluating, kUnderflow);
    return tighten(difference(to, from, input_.rational() || result_.rational()), 0) + margin_;
  }

 private:
  double tighten(Patch gap, int depth) {
    constexpr double kTightness = 1.1;    // The bound may exceed the largest distance seen by this factor.
    constexpr double kNegligible = 1e-4;  // Of the limit: a smaller bound is not worth tightening.
    constexpr int kMaxDepth = 10;         // Five halvings each way leave a thousandth of the hull's excess.
    const double upper = radius(gap);
    if (upper == kInfinity) return upper;
    for (const int i : {0, gap.degree(0)}) {
      for (const int j : {0, gap.degree(1)}) seen_ = std::max(seen_, norm(cartesian(gap(i, j))));
    }
    const double enough =
        std::min(std::max({kTightness * seen_, kNegligible * limit_, margin_}), limit_ - margin_);
    if (upper <= enough || seen_ > limit_ - margin_ || depth == kMaxDepth) return upper;
    const double head = tighten(split_off_half(gap, depth % 2), depth + 1);
    return weaker(head, tighten(std::move(gap), depth + 1));
  }

  const Surface& input_;
  const Surface& result_;
  double limit_;
  double seen_ = 0;
  double margin_ = 0;
};

}  // namespace

double bound_deviation(const Surface& input, const Surface& result, const std::array<ParameterMap, 2>& maps,
                       double limit) {
  const double sliding = slide(result, maps[0], 0) + slide(result, maps[1], 1);
  const std::vector<Strip> in_v = strips_of(input, result, maps[1], 1);
  Prover prover(input, result, limit - sliding);
  double bound = 0;
  for (const Strip& u : strips_of(input, result, maps[0], 0)) {
    for (const Strip& v : in_v) {
      bound = weaker(bound, prover.cell(u, v) + sliding);
      if (!(bound <= limit)) return kInfinity;
    }
  }
  return bound;
}

double bound_overhang(const Surface& input, const Surface& result, const std::array<ParameterMap, 2>& maps,
                      const std::array<Interval, 2>& ranges, double limit) {
  std::array<std::vector<Strip>, 2> strips;
  for (const int direction : {0, 1}) {
    strips[direction] = strips_of(input, result, maps[direction], direction);
    for (const Strip& outer : overhanging(input, strips[direction], direction, ranges[direction]))
      strips[direction].push_back(outer);
  }
  Prover prover(input, result, limit);
  double bound = 0;
  for (const Strip& u : strips[0]) {
    for (const Strip& v : strips[1]) {
      if (u.overhang != 0 || v.overhang != 0) bound = weaker(bound, prover.cell(u, v));
      if (!(bound <= limit)) return kInfinity;
    }
  }
  return bound;
}

}  // namespace reparam::detail
