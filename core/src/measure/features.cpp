#include "measure/features.hpp"

#include <numbers>

#include "algebra/interval.hpp"
#include "algebra/roots.hpp"

namespace reparam::detail {
namespace {

/// The velocity lies in the cone of the polygon's legs. If they all advance along the chord, within 30
/// degrees, the curve neither stops nor turns much.
bool advances(const Bezier& bezier, double noise) {
  // A wider cone would take fewer halvings, but let a sharp turn pass for smooth.
  constexpr double kCosine = 0.866;
  const Vec chord = unit(cartesian(bezier.back()) - cartesian(bezier.front()));
  for (int i = 0; i < bezier.degree(); ++i) {
    const Vec leg = cartesian(bezier[i + 1]) - cartesian(bezier[i]);
    if (dot(leg, chord) <= kCosine * norm(leg) + noise) return false;
  }
  return true;
}

/// A direction away from a point, which holds from the parameter `from` on.
struct Heading {
  Vec direction;
  double from;
};

class Finder {
 public:
  Finder(const PiecewiseBezier& path, double resolution) : path_(path), resolution_(resolution) {}

  /// Parameter ranges in which the tangent may jump, in order: C0 knots, halts and tiny turns.
  std::vector<Interval> suspects() {
    for (std::size_t i = 0; i < path_.size(); ++i) {
      if (i > 0 && path_.continuity(i) == 0) suspect({path_.breaks()[i], path_.breaks()[i]});
      search(i, path_.range(i), path_.bezier(i));
    }
    return suspects_;
  }

  /// The slowest place in a range, if the curve stops there.
  [[nodiscard]] std::pair<double, bool> slowest(Interval range) const {
    std::pair<double, double> best = {kInfinity, range.lower};
    for (std::size_t i = path_.locate(range.lower, true); i <= path_.locate(range.upper); ++i) {
      const Interval part = common(range, path_.range(i));
      const auto speed = [&](double t) { return path_.speed(i, t); };
      const double noise = path_.roundoff(i) / path_.range(i).width();
      for (const double t : {part.lower, part.upper, part.width() > 0 ? minimum(speed, part) : part.lower}) {
        const bool at_break = t == path_.range(i).lower || t == path_.range(i).upper;
        best = std::min(best, {speed(t) - (at_break ? noise : 0), t});
      }
    }
    constexpr double kStopped = 1e-3;  // Of the speed that would cross the resolution in the range's time.
    return {best.second, range.width() > 0 && best.first * range.width() <= kStopped * resolution_};
  }

  /// Where a range turns most: at its slowest place, or at its sharpest C0 knot. At even speed the slowest
  /// place is any, and the headings from there do not see a corner right beside it.
  [[nodiscard]] double sharpest(Interval range, double slowest) const {
    std::pair<double, double> knot = {0, slowest};  // Its angle and its parameter.
    for (std::size_t i = path_.locate(range.lower, true) + 1; i <= path_.locate(range.upper); ++i) {
      const double t = path_.breaks()[i];
      if (path_.continuity(i) > 0) continue;
      knot = std::max(knot, {angle(path_.jet(i - 1, t, {}).velocity, path_.jet(i, t, {}).velocity), t});
    }
    const auto turn = [&](double t) { return angle(-heading(t, -1).direction, heading(t, 1).direction); };
    return knot.second != slowest && turn(knot.second) > turn(slowest) ? knot.second : slowest;
  }

  /// The way on from t (`side` = 1), or the way back (-1).
  [[nodiscard]] Heading heading(double t, int side) const {
    const std::size_t i = path_.locate(t, side < 0);
    const Interval span = path_.range(i);
    Bezier ahead = path_.bezier(i, side > 0 ? Interval{t, span.upper} : Interval{span.lower, t});
    if (side < 0) std::reverse(ahead.begin(), ahead.end());
    // The first leg of the polygon is the exact tangent, unless it is noise or belongs to a hook that is
    // smaller than the resolution. A chord of that size tells.
    // The cosine of 18 degrees: more than a smooth curve turns over so short a chord.
    constexpr double kAgreement = 0.95;
    const Heading chord = short_chord(t, side);
    for (int k = 1; k <= ahead.degree(); ++k) {
      const Vec leg = cartesian(ahead[k]) - cartesian(ahead[0]);
      if (norm(leg) <= kNoiseFactor * path_.roundoff(i)) continue;
      return dot(unit(leg), chord.direction) > kAgreement ? Heading{unit(leg), t} : chord;
    }
    return chord;
  }

  /// The length of the shortest piece that `suspects` had to look at.
  [[nodiscard]] double shortest() const { return shortest_; }

  /// Whether the range is a fold: the curve runs backwards in it, yet leaves in the direction in which it
  /// came, and never strays further than the resolution from that line.
  [[nodiscard]] bool folds(Interval range) const {
    constexpr double kOnward = 0.985;  // The cosine of ten degrees.
    // Samples to a span. A fold that they misjudge fails the proof, and is then followed.
    constexpr int kSteps = 32;
    const Vec before = -short_chord(range.lower, -1).direction;
    const Vec after = short_chord(range.upper, 1).direction;
    if (!(dot(before, after) > kOnward)) return false;
    const Vec way = unit(before + after);
    const Vec origin = path_.jet(range.lower).point;
    double furthest = 0;
    bool reverses = false;
    for (std::size_t i = path_.locate(range.lower); i <= path_.locate(range.upper, true); ++i) {
      const Interval part = common(range, path_.range(i));
      for (int k = 0; k <= kSteps; ++k) {
        const Jet jet = path_.jet(i, part.lower + part.width() * k / kSteps, origin);
        furthest = std::max(furthest, dot(jet.point, way));
        if (norm(jet.point - furthest * way) > resolution_) return false;
        reverses = reverses || dot(jet.velocity, way) < -path_.roundoff(i) / path_.range(i).width();
      }
    }
    return reverses;
  }

 private:
  // A leg of so many roundoffs gives a direction to a thousandth of a radian.
  static constexpr double kNoiseFactor = 1e3;

  void suspect(Interval range) {
    if (!suspects_.empty() && (range.lower <= suspects_.back().upper || since_suspect_ < resolution_)) {
      suspects_.back().upper = range.upper;
    } else {
      suspects_.push_back(range);
    }
    since_suspect_ = 0;
  }

  void search(std::size_t span, Interval range, Bezier bezier) {
    const double length = chord_and_polygon(bezier).upper;
    shortest_ = std::min(shortest_, length);
    if (length >= resolution_ && advances(bezier, path_.roundoff(span))) {
      since_suspect_ += length;
      return;
    }
    const double middle = range.lower + range.width() / 2;
    if (length < resolution_ || middle <= range.lower || middle >= range.upper) return suspect(range);
    const Bezier head = split_off_head(bezier, Split::of(middle, range.lower, range.upper));
    search(span, {range.lower, middle}, head);
    search(span, {middle, range.upper}, bezier);
  }

  /// The direction from c(t) to a point that is a few resolutions away.
  [[nodiscard]] Heading short_chord(double t, int side) const {
    const double reach = 4 * resolution_;
    std::size_t i = path_.locate(t, side < 0);
    const Vec origin = path_.origin(i);
    const Jet start = path_.jet(i, t, origin);
    Vec chord{};
    for (; i < path_.size(); i += side) {  // Wraps past the first span.
      const double room = (side > 0 ? path_.range(i).upper : path_.range(i).lower) - t;
      // Of the span, where the speed is no guide. A longer one could step over a hook.
      constexpr double kFirstStep = 1e-3;
      const double guess = reach / (path_.speed(i, t) * std::abs(room));
      for (double share = std::max(kEpsilon, std::min(kFirstStep, guess));; share *= 2) {
        const double there = t + std::min(share, 1.0) * room;
        chord = path_.jet(i, there, origin).point - start.point;
        if (norm(chord) >= reach) return {unit(chord), there};
        if (share >= 1) break;
      }
      t += room;
    }
    return {unit(chord), t};
  }

  const PiecewiseBezier& path_;
  double resolution_;
  std::vector<Interval> suspects_;
  double since_suspect_ = 0;
  double shortest_ = kInfinity;
};

/// Whether the whole of a range stays within `reach` of its start.
bool stays_near(const PiecewiseBezier& path, Interval range, double reach) {
  double length = 0;
  for (std::size_t i = path.locate(range.lower); i < path.size() && path.range(i).lower < range.upper; ++i) {
    length += chord_and_polygon(path.bezier(i, common(range, path.range(i)))).upper;
    if (length > reach) return false;
  }
  return true;
}

}  // namespace

Features find_features(const PiecewiseBezier& path, double resolution, double fold_size) {
  Finder finder(path, resolution);
  const Interval domain = path.domain();
  Heading onward = finder.heading(domain.lower, 1);
  const Heading last = finder.heading(domain.upper, -1);
  Features features = {onward.direction, -last.direction, {}, {}, {}};
  const std::vector<Interval> suspects = finder.suspects();
  if (fold_size > resolution && finder.shortest() < fold_size) {
    Finder coarse(path, fold_size);
    for (const Interval& range : coarse.suspects()) {
      const bool inner = range.lower > domain.lower && range.upper < domain.upper;
      if (inner && range.width() > 0 && coarse.folds(range)) features.folds.push_back(range);
    }
  }
  // A hook is a turn smaller than the resolution, beside an end or a joint. A refit leaves it out, like a
  // fold.
  std::vector<Interval> hooks;
  double since = domain.lower;
  const auto close_stretch = [&](const Heading& back, double t) {
    const double half = middle({since, t});
    for (const Interval hook :
         {Interval{since, std::min(onward.from, half)}, Interval{std::max(back.from, half), t}}) {
      const auto next = std::ranges::lower_bound(features.folds, hook.lower, {}, &Interval::upper);
      if (hook.width() > 0 && (next == features.folds.end() || next->lower > hook.upper))
        hooks.push_back(hook);
    }
    since = t;
  };
  for (const Interval& range : suspects) {
    const auto [slowest, stops] = finder.slowest(range);
    if (stops) features.zero_speeds.push_back(slowest);
    const double t = stops ? slowest : finder.sharpest(range, slowest);
    if (holder(features.folds, t) != nullptr) continue;
    if (stays_near(path, {domain.lower, range.lower}, resolution)) continue;
    if (stays_near(path, {range.upper, domain.upper}, resolution)) continue;
    const Heading back = finder.heading(t, -1);
    close_stretch(back, t);
    onward = finder.heading(t, 1);
    features.joints.push_back({t, -back.direction, onward.direction});
  }
  close_stretch(last, domain.upper);
  features.folds.insert(features.folds.end(), hooks.begin(), hooks.end());
  std::ranges::sort(features.folds, {}, &Interval::lower);
  return features;
}

std::vector<Joint> corners(const Features& features, double degrees) {
  std::vector<Joint> sharp = features.joints;
  std::erase_if(sharp, [&](const Joint& joint) { return joint.turn() <= degrees * std::numbers::pi / 180; });
  return sharp;
}

}  // namespace reparam::detail
