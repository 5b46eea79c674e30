// Each curve is within a proven error of a polygon, so the curves' distance is within the sum of those errors
// of the polygons', and that can be decided exactly. A bisection on the leash narrows both bounds, with
// polygons that are only as fine as the gap between the bounds asks for.
#include "reparam/distance.hpp"

#include "curve/edit.hpp"
#include "frechet/closest_points.hpp"
#include "frechet/free_space.hpp"
#include "maps/coupling.hpp"
#include "reparam/reparametrize.hpp"
#include "say.hpp"

namespace reparam {
namespace {

using detail::PiecewiseBezier;
using detail::Polygon;
using detail::Vec;
using detail::Walk;

double size_of(const Curve& curve, const Vec& from) {
  double size = 0;
  for (const Point& pole : curve.poles()) size = std::max(size, norm(detail::to_vec(pole) - from));
  return size;
}

double spread(const Curve& curve) { return size_of(curve, detail::to_vec(curve.poles().front())); }

bool closed(const Curve& curve) {
  const Vec gap =
      detail::to_vec(curve.point(curve.domain().upper)) - detail::to_vec(curve.point(curve.domain().lower));
  // Files round the two ends of a closed curve apart by up to this share. The gap counts in both bounds.
  return norm(gap) <= 1e-8 * spread(curve) + smallest_tolerance(curve);
}

class Search {
 public:
  Search(const Curve& first, const Curve& second, const DistanceOptions& options, double slack)
      : first_(first),
        a_(first),
        origin_(a_.origin(0)),
        options_(options),
        round_(options.align && closed(first) && closed(second)),
        budget_(options.max_cells),
        slack_(slack),
        noise_(smallest_tolerance(first) + smallest_tolerance(second) + slack),
        size_(std::max(spread(first), spread(second))),
        found_{.upper = size_of(first, origin_) + size_of(second, origin_) + noise_,
               .second = second,
               .map = {first.domain(), second.domain()}} {
    ways_.push_back({second, PiecewiseBezier(second)});
    if (!options.align) return;
    const Curve backwards = detail::reversed(second);
    ways_.push_back({backwards, PiecewiseBezier(backwards)});
  }

  Distance run() {
    if (options_.tolerance > slack_) try_closest_points();
    // A round takes a fifth or more off the bracket, so these reach the finest from any start.
    constexpr int kMaxRounds = 200;
    int round = 0;
    for (bool going = true; going && !settled() && round < kMaxRounds; ++round) going = step();
    const double tolerance = options_.tolerance;
    found_.answer = !settled()                  ? Answer::kUndecided
                    : tolerance == 0            ? Answer::kBracketed
                    : found_.upper <= tolerance ? Answer::kWithin
                                                : Answer::kBeyond;
    if (found_.answer == Answer::kUndecided) set_reason(found_, obstacle());
    return std::move(found_);
  }

 private:
  struct Way {
    Curve curve;
    PiecewiseBezier path;
  };

  /// The narrowest bracket that is tried for.
  [[nodiscard]] double finest() const {
    // These are half of the 1% and the 1e-6 that are promised, or less. The noise is in both bounds, so a
    // bracket near it would not close.
    const double floor = 16 * noise_;
    return options_.tolerance > 0 ? std::max({1e-5 * options_.tolerance, 1e-9 * size_, floor})
                                  : std::max({0.005 * found_.lower, 4e-7 * size_, floor});
  }

  [[nodiscard]] bool settled() const {
    if (options_.tolerance > 0)
      return found_.upper <= options_.tolerance || found_.lower > options_.tolerance;
    return found_.upper - found_.lower <= finest();
  }

  /// Why the search ended without an answer.
  [[nodiscard]] Diagnostic obstacle() const {
    if (found_.upper - found_.lower <= finest()) return say("distance-near-tolerance");
    if (budget_ == 0) return say("out-of-cells", options_.max_cells);
    return obstacle_;
  }

  /// Keeps what stopped a polygon short of the wanted error.
  void note_limits(const Polygon& polygon) {
    if (polygon.points.size() >= Polygon::kMaxCorners)
      obstacle_ = say("polygon-too-large", Polygon::kMaxCorners);
  }

  void try_closest_points() {
    for (std::size_t k = 0; k < ways_.size() && !settled(); ++k) {
      if (auto shown =
              show_by_closest_points(a_, ways_[k].path, options_.tolerance - slack_, options_.slope)) {
        found_ = {.upper = shown->bound + slack_,
                  .second = ways_[k].curve,
                  .reversed = k == 1,
                  .map = std::move(shown->map)};
      }
    }
  }

  /// Tries one leash. False if nothing more can be learnt.
  bool step() {
    const double gap = found_.upper - found_.lower;
    if (gap <= finest()) return false;
    // Curves are mostly compared because they are close, so the search goes down faster until it has a lower
    // bound.
    const double leash = found_.lower + gap * (found_.lower == 0 ? 0.25 : 0.5);
    // Two such errors cost a quarter of the step. Finer polygons would take more cells.
    const double error = (leash - found_.lower) / 8;
    const Polygon a(a_, origin_, error);
    double proven = leash;
    double furthest = 0;
    for (std::size_t k = 0; k < ways_.size(); ++k) {
      Polygon b(ways_[k].path, origin_, error);
      note_limits(a);
      note_limits(b);
      if (round_) b.repeat();
      detail::FreeSpace space(a, b, budget_);
      const Walk walk = round_ ? space.walk_round(leash, error) : space.walk(leash);
      if (space.full()) obstacle_ = say("walk-too-large", detail::FreeSpace::kMaxStored);
      if (walk.kind == Walk::Kind::kUnknown) return false;
      if (walk.kind == Walk::Kind::kPossible) return adopt(a, b, walk, k);
      proven = std::min(proven, leash - a.error - b.error - noise_);
      furthest = std::max(furthest, walk.furthest);
    }
    if (!(proven > found_.lower)) return false;
    found_.lower = proven;
    found_.witness = {a.parameter(furthest), first_.point(a.parameter(furthest))};
    return true;
  }

  /// The distance is convex within a cell, so it is largest at one of the walk's pairs.
  bool adopt(const Polygon& a, const Polygon& b, const Walk& walk, std::size_t k) {
    const Interval domain = ways_[k].curve.domain();
    const double start = b.parameter(walk.pairs.front().b);
    const double shift = round_ && start >= domain.upper ? domain.lower - start : 0;
    Curve second = round_ ? detail::starting_at(ways_[k].curve, start + shift) : ways_[k].curve;
    double longest = 0;
    std::vector<detail::MapSegment> segments;
    std::pair from = {a_.domain().lower, second.domain().lower};
    for (const detail::Pair& pair : walk.pairs) {
      longest = detail::weaker(longest, norm(a.point(pair.a) - b.point(pair.b)));
      const std::pair to = {std::max(from.first, a.parameter(pair.a)),
                            std::clamp(b.parameter(pair.b) + shift, from.second, second.domain().upper)};
      if (to != from) segments.push_back({{from.first, to.first}, {from.second, to.second}});
      from = to;
    }
    segments.back().s.upper = second.domain().upper;
    ParameterMap map = detail::shared(detail::Coupling(std::move(segments)));
    const double upper = longest + a.error + b.error + noise_ + rounding(a) + rounding(b);
    if (!(upper < found_.upper)) return false;
    found_.upper = upper;
    found_.second = std::move(second);
    found_.reversed = k == 1;
    found_.map = std::move(map);
    return true;
  }

  /// How far a point moves when its parameter is rounded.
  static double rounding(const Polygon& polygon) {
    double worst = 0;
    for (std::size_t i = 0; i < polygon.sides(); ++i) {
      const double share = 8 * detail::kEpsilon *
                           (std::abs(polygon.parameters[i]) + std::abs(polygon.parameters[i + 1])) /
                           (polygon.parameters[i + 1] - polygon.parameters[i]);
      worst = std::max(worst, std::min(share, 1.0) * norm(polygon.points[i + 1] - polygon.points[i]));
    }
    return worst;
  }

  const Curve& first_;
  PiecewiseBezier a_;
  Vec origin_;
  DistanceOptions options_;
  bool round_;
  std::size_t budget_;
  double slack_;
  double noise_;
  double size_;
  Diagnostic obstacle_ = say("no-narrower-bracket");
  std::vector<Way> ways_;
  Distance found_;
};

}  // namespace

std::string_view to_string(Answer answer) {
  constexpr std::array<std::string_view, 4> kNames = {"within", "beyond", "undecided", "bracketed"};
  return kNames.at(static_cast<std::size_t>(answer));
}

Distance distance(const Section& first, const Section& second, const DistanceOptions& options) {
  if (!(options.tolerance >= 0) || !std::isfinite(options.tolerance))
    throw Error(say("tolerance-not-positive", options.tolerance));
  for (const Section* section : {&first, &second}) {
    if (!(section->slack >= 0) || !std::isfinite(section->slack))
      throw Error(say("slack-negative", section->slack));
  }
  return Search(first.curve, second.curve, options, first.slack + second.slack).run();
}

Distance distance(const Curve& first, const Curve& second, const DistanceOptions& options) {
  return distance(Section{"", first}, Section{"", second}, options);
}

}  // namespace reparam
