// Matching by arc length or by closest points, between corresponding feature points: corners and pins.
//
// A section without corners borrows its neighbour's, so that a square can be lofted to a circle. Between two
// corners, a section's parameter is a C1 function of its share of the length, through its pins or its closest
// points.
#include <fmt/core.h>

#include "algebra/roots.hpp"
#include "match/closest_shares.hpp"
#include "match/rule.hpp"
#include "reparam/laws.hpp"

namespace reparam::detail {
namespace {

std::size_t count(const std::vector<FeaturePoint>& feature_points, bool corner) {
  return std::ranges::count(feature_points, true, corner ? &FeaturePoint::corner : &FeaturePoint::pinned);
}

bool is_pinned_corner(const FeaturePoint& feature) { return feature.corner && feature.pinned; }

/// The neighbour's feature points, stretched so that its pins fall on these. A pin on its corner becomes a
/// corner here too.
std::vector<FeaturePoint> stretched_over(const std::vector<FeaturePoint>& pins,
                                         std::vector<FeaturePoint> feature_points) {
  std::vector<ParameterPair> pairs = {{0, 0}};
  for (const FeaturePoint& feature : feature_points) {
    if (feature.pinned) pairs.push_back({feature.share, pins.at(pairs.size() - 1).share});
  }
  pairs.push_back({1, 1});
  for (FeaturePoint& feature : feature_points) {
    const auto to = std::ranges::upper_bound(pairs, feature.share, {}, &ParameterPair::t);
    feature.share = std::lerp(to[-1].s, to->s, (feature.share - to[-1].t) / (to->t - to[-1].t));
  }
  return feature_points;
}

/// The feature points of a profile that is run from `start` in the direction `step`, with borrowed corners if
/// it has none.
std::vector<FeaturePoint> turned(std::vector<FeaturePoint> feature_points, double start, int step,
                                 const std::vector<FeaturePoint>& neighbour) {
  const bool borrows = count(feature_points, true) == 0;
  for (FeaturePoint& feature : feature_points) {
    feature.share = step * (feature.share - start);
    feature.share -= std::floor(feature.share);
  }
  std::ranges::sort(feature_points, {}, &FeaturePoint::share);
  if (borrows && std::ranges::any_of(neighbour, is_pinned_corner) &&
      feature_points.size() == count(neighbour, false))
    return stretched_over(feature_points, neighbour);
  for (const FeaturePoint& feature : neighbour) {
    if (borrows && feature.corner) feature_points.push_back({feature.share, true, kInfinity});
  }
  std::ranges::sort(feature_points, {}, &FeaturePoint::share);
  return feature_points;
}

void check_counts(const Profile& profile, const Profile& model) {
  const std::vector<FeaturePoint> own = profile.feature_points();
  const std::vector<FeaturePoint> wanted = model.feature_points();
  for (const bool corner : {true, false}) {
    if (count(own, corner) == count(wanted, corner) || (corner && count(own, true) == 0)) continue;
    const bool more = count(own, corner) > count(wanted, corner);
    const Profile& rich = more ? profile : model;
    const std::vector<FeaturePoint>& others = more ? wanted : own;
    const auto loneliness = [&](const FeaturePoint& feature) {
      double nearest = 1;
      for (const FeaturePoint& other : others)
        nearest = std::min(nearest, std::abs(other.share - feature.share));
      return (corner ? feature.corner : feature.pinned) ? nearest : -1;
    };
    const std::size_t most = count(more ? own : wanted, corner);
    throw rich.error(
        fmt::format("has {} {}{}, but {} has {}, so they cannot be paired{}; the odd one may be", most,
                    corner ? "corner" : "pin", most == 1 ? "" : "s", (more ? model : profile).name(),
                    count(others, corner), corner ? " (matching radially or by an axis needs no pairs)" : ""),
        std::ranges::max(more ? own : wanted, {}, loneliness).t);
  }
}

/// Turns a profile, and moves its seam, to the least twist at which its feature points pair with its
/// neighbour's.
std::vector<FeaturePoint> align(Profile& profile, const Profile& neighbour,
                                const std::vector<FeaturePoint>& wanted, bool closest) {
  const std::vector<Vec> first = neighbour.outline(kOutlineSteps);
  const std::vector<Vec> second = profile.outline(kOutlineSteps);
  const std::vector<FeaturePoint> own = profile.feature_points();
  const bool free = profile.closed() && (wanted.empty() || count(own, !wanted.front().pinned) == 0);
  std::vector<FeaturePoint> starts =
      profile.closed() ? own : std::vector<FeaturePoint>{{0, false, profile.curve().domain().lower}};
  if (free) starts.clear();
  for (int i = 0; free && i < kOutlineSteps; ++i)
    starts.push_back({1.0 * i / kOutlineSteps, false, kInfinity});
  std::tuple<double, FeaturePoint, int> best = {kInfinity, {}, 1};
  for (const int step : {1, -1}) {
    for (const FeaturePoint& start : starts) {
      if (!std::ranges::equal(turned(own, start.share, step, wanted), wanted, {}, &FeaturePoint::kind,
                              &FeaturePoint::kind))
        continue;
      const double cost = twist(first, second, start.share, step);
      // A tie, but for roundoff, goes to the first, so that symmetric sections keep their direction.
      if (cost < std::get<0>(best) * (1 - 1e-9)) best = {cost, start, step};
    }
  }
  auto& [cost, start, step] = best;
  if (cost == kInfinity)
    throw profile.error(
        fmt::format("has its corners and pins in another order than {}, from the one", neighbour.name()),
        own.front().t);
  if (free) {
    const auto cost_at = [&, way = step](double share) { return twist(first, second, share, way); };
    double share = minimum(cost_at, {start.share - 1.0 / kOutlineSteps, start.share + 1.0 / kOutlineSteps});
    // A minimum is found to half the digits. In a symmetric pair, that would put knots a hair apart.
    if (std::abs(share - start.share) < 1e-6) share = start.share;
    start.t =
        closest ? closest_near(profile, first.front(), share) : profile.parameter(share - std::floor(share));
  }
  if (profile.closed()) profile.start_at(start.t);
  if (step < 0) profile.reverse();
  std::vector<FeaturePoint> feature_points = turned(profile.feature_points(), 0, 1, wanted);
  if (feature_points.size() != wanted.size())
    throw profile.error("has a corner or a pin that is too close to another to be paired, near the start",
                        profile.curve().domain().lower);
  return feature_points;
}

/// Shares of the length, and the parameters that they are to get.
struct Table {
  std::vector<double> shares = {0};
  std::vector<double> values = {0};
  std::vector<std::size_t> corners = {0};  ///< Which rows.
};

class TableParametrization final : public ProfileParametrization {
 public:
  /// If `round`, the slope is the same at both ends.
  TableParametrization(const Profile& profile, const Table& table, bool round, bool even)
      : ProfileParametrization(profile), even_(even) {
    for (std::size_t i = 1; i < table.corners.size(); ++i) {
      const auto rows = [&](const std::vector<double>& all) {
        std::vector<double> some(&all[table.corners[i - 1]], &all[table.corners[i]] + 1);
        // A row more at each end sets the slope there, which would else be free to fall to zero.
        const std::size_t last = some.size() - 1;
        const double before = round ? some[last - 1] - 1 : 2 * some[0] - some[1];
        some.push_back(round ? some[1] + 1 : 2 * some[last] - some[last - 1]);
        some.insert(some.begin(), before);
        return some;
      };
      functions_.emplace_back(Law::from_distances(rows(table.shares), rows(table.values)).function);
      ends_.push_back(table.shares[table.corners[i]]);
      places_.push_back(i + 1 < table.corners.size() ? profile.parameter(ends_.back())
                                                     : profile.curve().domain().upper);
      for (const Joint& corner : profile.singularities().corners)
        places_.back() = std::abs(profile.share(corner.t) - ends_.back()) < 1e-9 ? corner.t : places_.back();
    }
  }

  [[nodiscard]] std::vector<double> grid() const override {
    std::vector<double> all = ProfileParametrization::grid();
    all.insert(all.end(), places_.begin(), places_.end());
    std::ranges::sort(all);
    all.erase(std::unique(all.begin(), all.end()), all.end());
    return all;
  }

  [[nodiscard]] double value(double t) const override {
    const double share = profile().share(t);
    return share <= 0 || share >= 1 ? share : std::clamp(function(t, false).jet(share).point.x, 0.0, 1.0);
  }

  [[nodiscard]] double slope(double t, bool from_left) const override {
    const PiecewiseBezier& path = profile().measured().path();
    return function(t, from_left).jet(profile().share(t)).velocity.x *
           path.speed(path.locate(t, from_left), t) / profile().measured().length().value;
  }

  [[nodiscard]] double error(double t, double s, double rate, bool from_left) const override {
    return even_ ? std::abs(slope(t, from_left) * rate - 1) / profile().measured().options().speed_tolerance
                 : ProfileParametrization::error(t, s, rate, from_left);
  }

  [[nodiscard]] bool hopeless(Interval t, Interval s) const override {
    return even_ && ArcLengthParametrization(profile().measured(), {0, 1},
                                             profile().singularities().features.zero_speeds)
                        .hopeless(t, s);
  }

 private:
  [[nodiscard]] const PiecewiseBezier& function(double t, bool from_left) const {
    return functions_[std::partition_point(places_.begin(), places_.end() - 1,
                                           [&](double end) { return from_left ? end < t : end <= t; }) -
                      places_.begin()];
  }

  bool even_;
  std::vector<PiecewiseBezier> functions_;
  std::vector<double> ends_;
  std::vector<double> places_;
};

/// With the ends, which count as corners.
std::vector<FeaturePoint> bounded(std::vector<FeaturePoint> feature_points) {
  std::erase_if(feature_points, [](const FeaturePoint& feature) { return feature.share == 0; });
  feature_points.insert(feature_points.begin(), {0, true, 0});
  feature_points.push_back({1, true, 0});
  return feature_points;
}

}  // namespace

double twist(const std::vector<Vec>& first, const std::vector<Vec>& second, double start, int step) {
  const auto steps = static_cast<double>(first.size() - 1);
  Vec sum{};
  double squares = 0;
  for (std::size_t i = 0; i + 1 < first.size(); ++i) {
    double place = start * steps + step * (static_cast<double>(i) + 0.5);
    place -= steps * std::floor(place / steps);
    const std::size_t k = std::min(static_cast<std::size_t>(place), first.size() - 2);
    const Vec ruling = second[k] + (place - static_cast<double>(k)) * (second[k + 1] - second[k]) -
                       0.5 * (first[i] + first[i + 1]) - (second[0] - first[0]);
    sum += ruling;
    squares += dot(ruling, ruling);
  }
  return (squares - dot(sum, sum) / steps) / steps;
}

Plan plan_by_feature_points(std::span<Profile> profiles, bool closest) {
  const auto has_corners = [](const Profile& profile) { return count(profile.feature_points(), true) > 0; };
  const std::size_t model = std::ranges::any_of(profiles, has_corners)
                                ? std::ranges::find_if(profiles, has_corners) - profiles.begin()
                                : 0;
  for (const Profile& profile : profiles) check_counts(profile, profiles[model]);
  if (const std::vector<FeaturePoint> own = profiles[model].feature_points();
      profiles[model].closed() && !own.empty()) {
    profiles[model].start_at(std::ranges::max(own, {}, &FeaturePoint::kind).t);
  }
  std::vector<std::vector<FeaturePoint>> feature_points(profiles.size());
  feature_points[model] = profiles[model].feature_points();
  std::vector<std::pair<std::size_t, std::size_t>> order;  // Each profile, and the neighbour that it follows.
  for (std::size_t k = model + 1; k < profiles.size(); ++k) order.emplace_back(k, k - 1);
  for (std::size_t k = model; k-- > 0;) order.emplace_back(k, k + 1);
  for (const auto& [k, neighbour] : order)
    feature_points[k] = align(profiles[k], profiles[neighbour], feature_points[neighbour], closest);

  Plan plan;
  const bool round = profiles[model].closed() && count(feature_points[model], true) == 0;
  if (!feature_points[model].empty() && feature_points[model].front().pinned &&
      feature_points[model].front().share == 0)
    plan.pins.push_back(0);
  for (std::vector<FeaturePoint>& own : feature_points) own = bounded(std::move(own));
  std::vector<FeaturePoint> shared = feature_points[model];
  for (std::size_t i = 1; i + 1 < shared.size(); ++i) {
    shared[i].share = 0;
    for (const std::vector<FeaturePoint>& own : feature_points)
      shared[i].share += own.at(i).share / static_cast<double>(feature_points.size());
    if (shared[i].pinned) plan.pins.push_back(shared[i].share);
  }
  plan.even = !closest && std::ranges::all_of(shared, &FeaturePoint::corner);
  plan.parametrizations.resize(profiles.size());
  order.insert(order.begin(), {model, model});
  for (const auto& [k, neighbour] : order) {
    Table table;
    for (std::size_t i = 1; i < shared.size(); ++i) {
      const Interval own = {feature_points[k][i - 1].share, feature_points[k][i].share};
      const Interval other = {feature_points[neighbour][i - 1].share, feature_points[neighbour][i].share};
      for (const auto& [share, facing] : closest&& k != model
                                             ? closest_shares(profiles[k], own, profiles[neighbour], other)
                                             : std::vector<ParameterPair>{}) {
        table.shares.push_back(share);
        table.values.push_back(
            plan.parametrizations[neighbour]->value(profiles[neighbour].parameter(facing)));
      }
      table.shares.push_back(own.upper);
      table.values.push_back(shared[i].share);
      if (shared[i].corner) table.corners.push_back(table.shares.size() - 1);
    }
    plan.parametrizations[k] = std::make_unique<TableParametrization>(profiles[k], table, round, plan.even);
  }
  return plan;
}

}  // namespace reparam::detail
