#include "loft/skin.hpp"

#include <algorithm>
#include <numbers>
#include <tuple>

namespace reparam::detail {
namespace {

/// A reach is an interval halved at most so often. By then the surface has all but a crease.
constexpr int kMaxHalvings = 8;
/// Knots lie at thirds of a reach, so at multiples of this part of an interval.
constexpr int kTicks = 3 << kMaxHalvings;
/// A correction of the slope by e with the reach L moves the surface by at most about this times e L.
constexpr double kBulge = 0.18;

/// A correction has to undo its extra slope at up to 0.63 times that, and so has the one from the other end.
/// So the surface keeps moving on if it starts at no more than this times the chord's slope.
constexpr double kFastest = 1.75;

/// The value and two derivatives.
using Jet3 = std::array<double, 3>;

/// The cubic spline with knots at thirds of the reach that starts at 0 with these two derivatives, and is 0
/// with both at the reach and beyond. It is a sum of truncated powers.
Jet3 correction(double x, double reach, double slope, double bend) {
  const double step = reach / 3;
  const double m0 = bend * step * step / 6;
  const double m1 = -slope * step / 3;
  const Jet3 factors = {(6 * m0 - 5 * m1) / 2, (4 * m1 - 3 * m0) / 2, (2 * m0 - 3 * m1) / 6};
  Jet3 sum = {};
  for (int j = 0; j < 3; ++j) {
    const double y = std::max(0.0, j + 1 - x / step);
    sum = {sum[0] + factors[j] * y * y * y, sum[1] - 3 * factors[j] * y * y / step,
           sum[2] + 6 * factors[j] * y / (step * step)};
  }
  return sum;
}

/// How far a curve that starts with `slope` strays outside the ends of a chord of slope `chord`, per unit of
/// reach. Up to three times the chord's slope it is monotone (Fritsch and Carlson 1980).
double overshoot(double slope, double chord) {
  if (slope * chord < 0) return kBulge * slope * slope / (std::abs(slope) + std::abs(chord));
  return kBulge * std::max(0.0, std::abs(slope) - 3 * std::abs(chord));
}

/// What the skin does at one section. Index 0 is the side before it, and 1 the side after.
struct SectionDerivatives {
  Row slope;
  Row bend;
  std::array<int, 2> halvings = {};
};

class Skinner {
 public:
  Skinner(const Matching& matching, std::span<const Frame> frames, std::span<const double> stations,
          const LoftOptions& options, int tension)
      : matching_(&matching),
        frames_(frames),
        stations_(stations),
        options_(&options),
        tension_(tension),
        derivatives_(frames.size()) {
    for (std::size_t k = 0; k < frames.size(); ++k)
      rows_.push_back(row_of(matching.sections[k].result.curve));
  }

  Net build() {
    const Curve& model = matching_->sections.front().result.curve;
    Net net = {{model.degree(), model.knots()}, {}, {}};
    net.rational =
        std::ranges::any_of(matching_->sections, [](const auto& own) { return own.result.curve.rational(); });
    if (options_->ruled || (count() == 2 && !options_->start_tangent && !options_->end_tangent)) {
      net.v = {1, {0}};
      net.v.knots.insert(net.v.knots.end(), stations_.begin(), stations_.end());
      net.v.knots.push_back(1);
      net.rows = rows_;
      if (options_->ring) net.rows.push_back(rows_.front());
      return net;
    }
    for (std::size_t k = 0; k < count(); ++k) {
      if (options_->ring || (k > 0 && k + 1 < count())) pass(k);
    }
    if (!options_->ring) set_ends();
    fill(net);
    return net;
  }

 private:
  [[nodiscard]] std::size_t count() const { return frames_.size(); }
  [[nodiscard]] std::size_t next(std::size_t k) const { return (k + 1) % count(); }
  [[nodiscard]] double width(std::size_t interval) const {
    return stations_[interval + 1] - stations_[interval];
  }

  [[nodiscard]] Vec chord(std::size_t interval, std::size_t sample) const {
    return (1 / width(interval)) *
           (frames_[next(interval)].points[sample] - frames_[interval].points[sample]);
  }
  [[nodiscard]] Row chords(std::size_t interval) const {
    Row found = rows_[next(interval)];
    for (std::size_t i = 0; i < found.size(); ++i)
      found[i] = (1 / width(interval)) * (found[i] - rows_[interval][i]);
    return found;
  }

  /// The normal of a section's plane, towards the end of the loft. A line or a point has many; the one along
  /// the interval is taken.
  [[nodiscard]] Vec axis(std::size_t k, std::size_t interval) const {
    const Frame& frame = frames_[k];
    const Vec step = frames_[next(interval)].centre - frames_[interval].centre;
    if (!frame.flat()) return (dot(frame.area, step) < 0 ? -1 : 1) * unit(frame.area);
    const Vec along = frame.point ? Vec{} : frame.tangents.front();
    return unit(step - dot(step, along) * along);
  }

  /// Calls `look` with each sample's index and each direction in which section k is not to be overshot: the
  /// normal within its plane, and then that of the plane.
  template <class Look>
  void probe(std::size_t k, std::size_t interval, const Look& look) const {
    const Vec normal = axis(k, interval);
    for (std::size_t i = 0; i < frames_[k].points.size(); ++i) {
      look(i, unit(cross(frames_[k].tangents[i], normal)));
      look(i, normal);
    }
  }

  /// How far the surface may overshoot in an interval.
  [[nodiscard]] double allowance(std::size_t interval) const {
    // Of a section's radius, or of the change from one to the next. Less gives more sections a short reach,
    // and the surface then looks faceted.
    constexpr double kShare = 0.01;
    const Frame& a = frames_[interval];
    const Frame& b = frames_[next(interval)];
    const double distance = mean_distance(a, b);
    double size = 1e-3 * distance;  // For lines, which have no radius.
    for (const Frame* frame : {&a, &b}) {
      if (!frame->flat()) size = std::max(size, 2 * norm(frame->area) / frame->length);
    }
    const Vec from = axis(interval, interval);
    const Vec to = axis(next(interval), interval);
    for (std::size_t i = 0; i < a.points.size(); ++i)
      size = std::max(size, std::abs(dot(cross(a.tangents[i], from), b.points[i] - a.points[i])));
    // Where the planes turn, the loft is a bend. An arc lies an eighth of its angle off its chord; twice that
    // is allowed.
    const double turn = a.flat() || b.flat() ? 0 : std::asin(std::min(1.0, norm(cross(from, to))));
    return kShare * size + turn * distance / 4;
  }

  /// Whether the second section of the interval is the first one, moved.
  [[nodiscard]] bool straight(std::size_t interval) const {
    const Frame& a = frames_[interval];
    const Frame& b = frames_[next(interval)];
    // Fitted sections differ by their deviations, and by the rounding of their seams.
    const double noise = 1e-6 * a.length + matching_->sections[interval].result.certificate.deviation +
                         matching_->sections[next(interval)].result.certificate.deviation;
    for (std::size_t i = 0; i < a.points.size(); ++i) {
      if (norm(b.points[i] - a.points[i] - (b.centre - a.centre)) > noise) return false;
    }
    return true;
  }

  /// The share of the rulings after section k in its derivative, if that is not free.
  [[nodiscard]] std::optional<double> forced_blend(std::size_t k, std::size_t before) const {
    // Under tension the reach is short, and the interval is all but straight whatever the blend.
    if (tension_ == 0 && straight(before) != straight(k)) return straight(k) ? 1 : 0;
    return {};
  }

  void pass(std::size_t k) {
    // A bend is rounded over at most so many times the shorter interval beside it, so a long panel stays
    // flat.
    constexpr double kLongestReach = 4;
    constexpr int kBlends = 64;  // Steps from 0 to 1 that are tried.
    const std::array<std::size_t, 2> intervals = {(k + count() - 1) % count(), k};
    const std::array widths = {width(intervals[0]), width(k)};
    const std::array allowances = {allowance(intervals[0]), allowance(k)};
    std::array<int, 2>& halvings = derivatives_[k].halvings;
    const auto reach = [&](int side) { return std::ldexp(widths[side], -halvings[side]); };
    for (const int side : {0, 1}) {
      while (halvings[side] < kMaxHalvings && reach(side) > kLongestReach * widths[1 - side])
        ++halvings[side];
    }
    std::vector<std::array<double, 2>> probes;
    double turning = 0;  // The mean squared angle between the rulings.
    probe(k, k, [&](std::size_t i, const Vec& direction) {
      probes.push_back({dot(chord(intervals[0], i), direction), dot(chord(k, i), direction)});
      turning += std::pow(std::min(angle(chord(intervals[0], i), chord(k, i)), std::numbers::pi / 2), 2);
    });
    turning /= static_cast<double>(probes.size());
    // A blend of two chords is shorter than the tangent of the arc through their ends, by this to second
    // order.
    const auto stretch = [&](double blend) { return 1 + 2.0 / 3 * blend * (1 - blend) * turning; };
    const auto excess = [&](double blend, int side) {
      double most = 0;
      for (const auto& slopes : probes)
        most = std::max(
            most, overshoot(stretch(blend) * (slopes[0] + blend * (slopes[1] - slopes[0])), slopes[side]));
      return most * reach(side) / allowances[side];
    };
    // Much faster through the section's plane than a chord, the surface would have to go back along that
    // chord, however short the reach.
    const auto excess_speed = [&](double blend) {
      double most = 0;
      for (std::size_t i = 1; i < probes.size(); i += 2) {
        const auto [from, to] = probes[i];
        if (from > 0 && to > 0)
          most = std::max(most, from + blend * (to - from) - kFastest * std::min(from, to));
      }
      return most;
    };
    // The parabola through three sections is fairest, so the blend departs from its only to avoid overshoot.
    const double parabola = widths[0] / (widths[0] + widths[1]);
    const auto cost = [&](double blend) {
      return std::tuple(excess_speed(blend), std::max({1.0, excess(blend, 0), excess(blend, 1)}),
                        std::abs(blend - parabola));
    };
    const std::optional<double> forced = forced_blend(k, intervals[0]);
    std::pair best = {cost(parabola), forced.value_or(parabola)};
    for (int i = 0; !forced && i <= kBlends; ++i)
      best = std::min(best, {cost(1.0 * i / kBlends), 1.0 * i / kBlends});
    const double blend = best.second;
    for (const int side : {0, 1}) {
      while (halvings[side] < kMaxHalvings && excess(blend, side) > 1) ++halvings[side];
      halvings[side] = std::min(kMaxHalvings, halvings[side] + tension_);
    }
    const double bend = (1 + stretch(blend)) * std::min(blend / reach(0), (1 - blend) / reach(1));
    for (const int side : {0, 1}) {
      add(derivatives_[k].slope, stretch(blend) * (side == 0 ? 1 - blend : blend), chords(intervals[side]));
      add(derivatives_[k].bend, side == 0 ? -bend : bend, chords(intervals[side]));
    }
  }

  void set_ends() {
    const std::array<std::size_t, 2> ends = {0, count() - 1};
    const std::array tangents = {options_->start_tangent, options_->end_tangent};
    for (const int end : {0, 1}) {
      if (tangents[end]) derivatives_[ends[end]].slope = given_slope(ends[end], *tangents[end]);
    }
    for (const int end : {0, 1}) {
      if (!tangents[end]) free_end(ends[end]);
    }
    for (const int end : {0, 1}) {
      if (!tangents[end]) continue;
      // That of the cubic with the slopes at both ends of the interval, unless the other has a short reach.
      const std::size_t interval = end == 0 ? 0 : count() - 2;
      const SectionDerivatives& other = derivatives_[end == 0 ? 1 : count() - 2];
      const double scale = (end == 0 ? 1 : -1) / width(interval);
      const double far = std::ldexp(2.0, -other.halvings[end]);
      SectionDerivatives& own = derivatives_[ends[end]];
      add(own.bend, (4 + far) * scale, chords(interval));
      add(own.bend, -4 * scale, own.slope);
      add(own.bend, -far * scale, other.slope);
    }
  }

  [[nodiscard]] Row given_slope(std::size_t k, const EndTangent& tangent) const {
    const std::size_t interval = k == 0 ? 0 : k - 1;
    const Vec direction = tangent.direction ? unit(to_vec(*tangent.direction)) : axis(k, interval);
    const double distance = mean_distance(frames_[interval], frames_[interval + 1]);
    const double ahead = dot(frames_[interval + 1].centre - frames_[interval].centre, direction);
    // As fast as the rulings, but not so fast that the surface passes the next section.
    const double speed =
        (ahead > 0 ? std::clamp(2 * ahead, distance / 8, distance) : distance) / width(interval);
    Row slope = rows_[k];
    for (Vec& pole : slope) pole = (pole.w * speed) * direction;
    return slope;
  }

  /// The end of a parabola, or nearer to the ruling as far as that would overshoot.
  void free_end(std::size_t k) {
    const std::size_t interval = k == 0 ? 0 : k - 1;
    const std::size_t inner = k == 0 ? 1 : k - 1;
    const Frame& frame = frames_[k];
    const Curve& model = matching_->sections[inner].result.curve;
    // The ruled surface from the inner section to that section plus its derivative has that derivative.
    Net slopes = {{model.degree(), model.knots()}, {}, std::vector<Row>(2, rows_[inner])};
    slopes.v = {1, {0, 0, 1, 1}};
    add(slopes.rows[1], 1, derivatives_[inner].slope);
    std::vector<Vec> far;
    far.reserve(frame.places.size());
    for (const double place : frame.places) far.push_back(slopes.jet(place, 0).by_v);
    // A point or a line must not be overshot at all, or the surface would pass through itself.
    const double allowed = frame.flat() ? 0 : allowance(interval);
    double share = std::ldexp(1.0, -derivatives_[inner].halvings[k == 0 ? 0 : 1]);
    const auto overshoots = [&] {
      const Vec normal = axis(k, interval);
      for (std::size_t i = 0; i < far.size(); ++i) {
        // Nor is it to slow down to less than half on its way through the section's plane.
        const double own = dot(chord(interval, i), normal);
        if (own > 0 && share * (dot(far[i], normal) - own) > own / 2 && !frame.point) return true;
      }
      double most = 0;
      probe(frame.flat() ? inner : k, interval, [&](std::size_t i, const Vec& direction) {
        const double own = dot(chord(interval, i), direction);
        most = std::max(most, overshoot(own + share * (own - dot(far[i], direction)), own));
      });
      return most * width(interval) > allowed + 1e-9 * frames_[inner].length;
    };
    constexpr double kLeast = 0.05;  // A smaller share is not seen.
    while (share > 0 && overshoots()) share = share > kLeast ? share * 0.75 : 0;
    Row turn = chords(interval);
    add(turn, -1, derivatives_[inner].slope);
    derivatives_[k].slope = chords(interval);
    add(derivatives_[k].slope, share, turn);
    add(derivatives_[k].bend, (k == 0 ? -2 : 2) * share / width(interval), turn);
  }

  /// The pole of the B-spline whose middle knot lies at x in an interval, with these gaps to the knots beside
  /// it (de Boor and Fix 1973).
  [[nodiscard]] Row pole(std::size_t interval, double x, double before, double after) const {
    const auto weight = [&](const Jet3& jet, double sign) {
      return jet[0] + sign * (after - before) / 3 * jet[1] - before * after / 6 * jet[2];
    };
    const double h = width(interval);
    Row row = rows_[interval];
    double ruling = weight({x, 1, 0}, 1);
    for (const int end : {0, 1}) {
      const SectionDerivatives& own = derivatives_[end == 0 ? interval : next(interval)];
      const double reach = std::ldexp(h, -own.halvings[1 - end]);
      const double sign = end == 0 ? 1 : -1;
      const double from = end == 0 ? x : h - x;
      const double of_slope = weight(correction(from, reach, sign, 0), sign);
      add(row, of_slope, own.slope);
      add(row, weight(correction(from, reach, 0, 1), sign), own.bend);
      ruling -= of_slope;
    }
    add(row, ruling, chords(interval));
    return row;
  }

  void fill(Net& net) const {
    struct Knot {
      std::size_t interval;
      double x;
    };
    std::vector<Knot> places;
    std::vector<double> knots;
    for (std::size_t k = 0; k + 1 < stations_.size(); ++k) {
      std::vector<int> ticks = {0};
      for (int third = 1; third <= 3; ++third) {
        ticks.push_back(third * (kTicks / 3 >> derivatives_[k].halvings[1]));
        ticks.push_back(kTicks - third * (kTicks / 3 >> derivatives_[next(k)].halvings[0]));
      }
      std::erase(ticks, kTicks);
      std::ranges::sort(ticks);
      ticks.erase(std::unique(ticks.begin(), ticks.end()), ticks.end());
      for (const int tick : ticks) {
        places.push_back({k, width(k) * tick / kTicks});
        knots.push_back(stations_[k] + places.back().x);
      }
    }
    const std::size_t spans = knots.size();
    net.v = {3, {}};
    for (std::size_t i = spans - 3; i < spans; ++i) net.v.knots.push_back(options_->ring ? knots[i] - 1 : 0);
    net.v.knots.insert(net.v.knots.end(), knots.begin(), knots.end());
    for (std::size_t i = 0; i <= 3; ++i) net.v.knots.push_back(options_->ring ? knots[i] + 1 : 1);
    const std::vector<double>& all = net.v.knots;
    for (std::size_t j = 0; j < spans + 3; ++j) {
      if (options_->ring && j >= spans) {
        net.rows.push_back(Row(net.rows[j - spans]));
      } else if (!options_->ring && (j == 0 || j == spans + 2)) {
        net.rows.push_back(j == 0 ? rows_.front() : rows_.back());
      } else {
        const Knot at = j > spans ? Knot{count() - 2, width(count() - 2)} : places[(j + spans - 1) % spans];
        net.rows.push_back(pole(at.interval, at.x, all[j + 2] - all[j + 1], all[j + 3] - all[j + 2]));
      }
    }
  }

  const Matching* matching_;
  std::span<const Frame> frames_;
  std::span<const double> stations_;
  const LoftOptions* options_;
  int tension_;
  std::vector<Row> rows_;
  std::vector<SectionDerivatives> derivatives_;
};

}  // namespace

Net skin(const Matching& matching, std::span<const Frame> frames, std::span<const double> stations,
         const LoftOptions& options, int tension) {
  return Skinner(matching, frames, stations, options, tension).build();
}

}  // namespace reparam::detail
