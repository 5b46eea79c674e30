// Matching along an axis (Bloomenthal and Cohen, section 6.1), on each run between two turning points.
//
// The coordinate is linear in the parameter, except towards a smooth turning point. There the curve moves
// across the axis, so the coordinate eases in like a square, for all sections alike, and the speed stays
// finite.
#include "algebra/roots.hpp"
#include "curve/joiner.hpp"
#include "match/rule.hpp"
#include "proof/deviation.hpp"
#include "say.hpp"

namespace reparam::detail {
namespace {

struct Run {
  Interval s = {};
  bool eases_in = false;
  bool eases_out = false;

  /// The share of the extent, as a function of the share of s.
  [[nodiscard]] Polynomial ease() const {
    if (eases_in == eases_out) return eases_in ? Polynomial{0, 0, 1, 1} : Polynomial{0, 1};
    return {0, eases_in ? 0.0 : 1.0, 1};
  }
};

double height(const Profile& profile, const Vec& axis, double t) {
  return dot(profile.measured().path().jet(t, profile.measured().path().origin(0)).point, axis);
}

/// The ends, and between them the parameters at which the curve turns back along the axis.
std::vector<double> turning_points(const Profile& profile, const Vec& axis) {
  constexpr int kSteps = 4;  // Samples to a step of the grid. Two turns between neighbouring ones go unseen.
  constexpr double kAcross = 1e-9;  // The cosine with the axis under which its sign may be roundoff.
  const PiecewiseBezier& path = profile.measured().path();
  const std::vector<double> grid = seeds(profile.measured(), path.domain());
  const auto rate = [&](double t) { return dot(path.jet(t).velocity, axis); };
  std::vector<double> turns = {grid.front()};
  double way = 0;
  double last = grid.front();
  for (std::size_t i = 1; i < grid.size(); ++i) {
    int across = 0;
    for (int k = 0; k < kSteps; ++k) {
      const double t = std::lerp(grid[i - 1], grid[i], (k + 0.5) / kSteps);
      if (std::abs(rate(t)) <= kAcross * norm(path.jet(t).velocity)) {
        ++across;
        continue;
      }
      if (way * rate(t) < 0)
        turns.push_back(rising_root([&](double at) { return -way * rate(at); }, {last, t}));
      way = std::copysign(1, rate(t));
      last = t;
    }
    const bool moves =
        norm(profile.point(grid[i]) - profile.point(grid[i - 1])) > profile.measured().options().tolerance;
    if (across == kSteps && moves)
      throw Error(say("across-axis", profile.name(), for_message(profile.point(grid[i - 1]))));
  }
  turns.push_back(grid.back());
  // A turn that is shallower than the tolerance is noise.
  const auto shallow = [&](std::size_t i) {
    return std::abs(height(profile, axis, turns[i + 1]) - height(profile, axis, turns[i])) <
           profile.measured().options().tolerance / 4;
  };
  for (std::size_t i = 0; turns.size() > 2 && i + 1 < turns.size();) {
    if (!shallow(i)) {
      ++i;
      continue;
    }
    const auto at = turns.begin() + static_cast<std::ptrdiff_t>(i);
    turns.erase(i == 0 ? at + 1 : at, i + 2 == turns.size() ? at + 1 : at + 2);
    i -= i > 0 ? 1 : 0;
  }
  for (double& turn : turns) {
    for (const Joint& corner : profile.singularities().corners)
      // A turn at a corner is found only to roundoff, and would leave a sliver beside it.
      turn = std::abs(profile.share(corner.t) - profile.share(turn)) < 1e-9 ? corner.t : turn;
  }
  return turns;
}

class AxisParametrization final : public ProfileParametrization {
 public:
  AxisParametrization(const Profile& profile, const Vec& axis, std::vector<double> turns,
                      std::vector<Run> runs)
      : ProfileParametrization(profile), axis_(axis), turns_(std::move(turns)), runs_(std::move(runs)) {}

  [[nodiscard]] double value(double t) const override {
    const std::size_t i = run_at(t, false);
    return std::lerp(runs_[i].s.lower, runs_[i].s.upper, share(i, t));
  }

  [[nodiscard]] double slope(double t, bool from_left) const override {
    constexpr double kAside = 1e-5;  // At a turning point the slope is 0 / 0, so it is taken beside it.
    const std::size_t i = run_at(t, from_left);
    const double margin = kAside * (turns_[i + 1] - turns_[i]);
    t = std::clamp(t, turns_[i] + (runs_[i].eases_in ? margin : 0),
                   turns_[i + 1] - (runs_[i].eases_out ? margin : 0));
    const PiecewiseBezier& path = profile().measured().path();
    const double rate = dot(path.jet(path.locate(t, from_left), t, {}).velocity, axis_) / extent(i).width();
    return std::max(0.0, rate * runs_[i].s.width() / evaluate(derivative(runs_[i].ease()), share(i, t)));
  }

  /// A bound on how far a result's coordinate is from the one that is wanted.
  [[nodiscard]] double mismatch(const Curve& result) const {
    const Vec origin = profile().measured().path().origin(0);
    const Interval domain = result.domain();
    Joiner joiner(1, 3);
    for (std::size_t i = 0; i < runs_.size(); ++i) {
      const Polynomial ease = runs_[i].ease();
      Bezier span(ease.degree());
      for (int k = 0; k <= ease.degree(); ++k)
        span[k] = {std::lerp(extent(i).lower, extent(i).upper, ease[k]), 0, 0, 1};
      joiner.add(span, {},
                 {std::lerp(domain.lower, domain.upper, runs_[i].s.lower),
                  std::lerp(domain.lower, domain.upper, runs_[i].s.upper)});
    }
    Curve::Data found = result.data();
    found.dimension = 1;
    for (Point& pole : found.poles) pole = {dot(to_vec(pole) - origin, axis_), 0, 0};
    const double noise = 16 * kEpsilon * (norm(origin) + profile().measured().length().value);
    return bound_deviation(PiecewiseBezier(Curve(joiner.finish())), PiecewiseBezier(Curve(std::move(found))),
                           {domain, domain}, profile().measured().options().tolerance)
               .bound +
           noise;
  }

 private:
  [[nodiscard]] std::size_t run_at(double t, bool from_left) const {
    return std::partition_point(turns_.begin() + 1, turns_.end() - 1,
                                [&](double turn) { return from_left ? turn < t : turn <= t; }) -
           turns_.begin() - 1;
  }
  [[nodiscard]] Interval extent(std::size_t i) const {
    return {height(profile(), axis_, turns_[i]), height(profile(), axis_, turns_[i + 1])};
  }

  [[nodiscard]] double share(std::size_t i, double t) const {
    const double wanted =
        std::clamp((height(profile(), axis_, t) - extent(i).lower) / extent(i).width(), 0.0, 1.0);
    const Run& run = runs_[i];
    if (wanted == 0 || wanted == 1 || (!run.eases_in && !run.eases_out)) return wanted;
    if (run.eases_in && run.eases_out) return 0.5 - std::sin(std::asin(1 - 2 * wanted) / 3);
    return run.eases_in ? std::sqrt(wanted) : 1 - std::sqrt(1 - wanted);
  }

  Vec axis_;
  std::vector<double> turns_;
  std::vector<Run> runs_;
};

void align(std::span<Profile> profiles, const Vec& axis) {
  const auto rises = [&](const Profile& profile, bool backwards) {
    const std::vector<double> turns = turning_points(profile, axis);
    return height(profile, axis, backwards ? turns[turns.size() - 2] : turns[1]) >
           height(profile, axis, backwards ? turns.back() : turns[0]);
  };
  // A corner at the far extreme, such as a trailing edge, makes a better seam than a smooth near one.
  const Profile& first = profiles.front();
  const auto sharp = [&](const FeaturePoint& feature) {
    return feature.corner && height(first, axis, first.extreme(axis)) - height(first, axis, feature.t) <
                                 first.measured().options().tolerance;
  };
  const Vec seam = std::ranges::any_of(first.feature_points(), sharp) ? axis : -axis;
  for (std::size_t k = 0; k < profiles.size(); ++k) {
    Profile& profile = profiles[k];
    if (profile.closed()) profile.start_at(profile.extreme(seam));
    if (k == 0) continue;
    const std::vector<Vec> before = profiles[k - 1].outline(kOutlineSteps);
    const std::vector<Vec> own = profile.outline(kOutlineSteps);
    const bool free = rises(profile, false) == rises(profile, true);
    if (free ? twist(before, own, 0, -1) < twist(before, own, 0, 1)
             : rises(profile, false) != rises(profiles[k - 1], false))
      profile.reverse();
  }
}

}  // namespace

Plan plan_by_axis(std::span<Profile> profiles, const Vec& axis) {
  // The cosine with the axis under which a run eases. Uneased, its speed would pass a thousandfold.
  constexpr double kAcross = 1e-3;
  align(profiles, axis);
  std::vector<std::vector<double>> turns;
  for (const Profile& profile : profiles) turns.push_back(turning_points(profile, axis));
  std::vector<Run> runs(turns.front().size() - 1);
  std::vector<double> extents(runs.size());
  for (std::size_t k = 0; k < profiles.size(); ++k) {
    const Profile& profile = profiles[k];
    if (turns[k].size() != turns.front().size()) {
      const std::size_t rich = turns[k].size() > turns.front().size() ? k : 0;
      throw Error(say("turns-along-axis", profiles[rich].name(), turns[rich].size() - 2,
                      profiles[k - rich].name(), turns[k - rich].size() - 2,
                      for_message(profiles[rich].point(turns[rich][1]))));
    }
    const PiecewiseBezier& path = profile.measured().path();
    const auto across = [&](double t, bool from_left) {
      const Vec tangent = t == path.domain().lower ? profile.singularities().features.start
                          : t == path.domain().upper
                              ? profile.singularities().features.end
                              : unit(path.jet(path.locate(t, from_left), t, {}).velocity);
      return std::abs(dot(tangent, axis)) < kAcross;
    };
    for (std::size_t i = 0; i < runs.size(); ++i) {
      runs[i].eases_in = runs[i].eases_in || across(turns[k][i], false);
      runs[i].eases_out = runs[i].eases_out || across(turns[k][i + 1], true);
      extents[i] += std::abs(height(profile, axis, turns[k][i + 1]) - height(profile, axis, turns[k][i]));
    }
    if (!(extents.front() > 0))
      throw Error(say("no-extent-along-axis", profile.name(), for_message(profile.point(turns[k][0]))));
  }
  // The speed at an eased end goes like the root of the extent over the width, and should be the same on both
  // sides.
  double reached = 0;
  for (std::size_t i = 0; i < runs.size(); ++i) {
    runs[i].s = {reached, reached + std::sqrt(extents[i] * (runs[i].eases_in && runs[i].eases_out ? 3 : 1))};
    reached = runs[i].s.upper;
  }
  for (Run& run : runs) run.s = {run.s.lower / reached, run.s.upper / reached};
  Plan plan;
  std::vector<const AxisParametrization*> parametrizations;
  for (std::size_t k = 0; k < profiles.size(); ++k) {
    auto parametrization = std::make_unique<AxisParametrization>(profiles[k], axis, turns[k], runs);
    parametrizations.push_back(parametrization.get());
    plan.parametrizations.push_back(std::move(parametrization));
  }
  plan.mismatch = [parametrizations](std::span<const Curve> results) {
    double worst = 0;
    for (std::size_t k = 0; k < results.size(); ++k)
      worst = weaker(worst, parametrizations[k]->mismatch(results[k]));
    return worst;
  };
  return plan;
}

}  // namespace reparam::detail
