// Matching by arc length or by closest points, between corresponding corners and pins.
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

std::size_t count(const std::vector<Mark>& marks, bool corner) {
  return std::ranges::count(marks, true, corner ? &Mark::corner : &Mark::pinned);
}

bool is_pinned_corner(const Mark& mark) { return mark.corner && mark.pinned; }

/// The neighbour's marks, stretched so that its pins fall on these. A pin on its corner becomes a corner here
/// too.
std::vector<Mark> stretched_over(const std::vector<Mark>& pins, std::vector<Mark> marks) {
  std::vector<Anchor> pairs = {{0, 0}};
  for (const Mark& mark : marks) {
    if (mark.pinned) pairs.push_back({mark.share, pins.at(pairs.size() - 1).share});
  }
  pairs.push_back({1, 1});
  for (Mark& mark : marks) {
    const auto to = std::ranges::upper_bound(pairs, mark.share, {}, &Anchor::t);
    mark.share = std::lerp(to[-1].s, to->s, (mark.share - to[-1].t) / (to->t - to[-1].t));
  }
  return marks;
}

/// The marks of a profile that is run from `start` in the direction `step`, with borrowed corners if it has
/// none.
std::vector<Mark> turned(std::vector<Mark> marks, double start, int step,
                         const std::vector<Mark>& neighbour) {
  const bool borrows = count(marks, true) == 0;
  for (Mark& mark : marks) {
    mark.share = step * (mark.share - start);
    mark.share -= std::floor(mark.share);
  }
  std::ranges::sort(marks, {}, &Mark::share);
  if (borrows && std::ranges::any_of(neighbour, is_pinned_corner) && marks.size() == count(neighbour, false))
    return stretched_over(marks, neighbour);
  for (const Mark& mark : neighbour) {
    if (borrows && mark.corner) marks.push_back({mark.share, true, kInfinity});
  }
  std::ranges::sort(marks, {}, &Mark::share);
  return marks;
}

void check_counts(const Profile& profile, const Profile& model) {
  const std::vector<Mark> own = profile.marks();
  const std::vector<Mark> wanted = model.marks();
  for (const bool corner : {true, false}) {
    if (count(own, corner) == count(wanted, corner) || (corner && count(own, true) == 0)) continue;
    const bool more = count(own, corner) > count(wanted, corner);
    const Profile& rich = more ? profile : model;
    const std::vector<Mark>& others = more ? wanted : own;
    const auto loneliness = [&](const Mark& mark) {
      double nearest = 1;
      for (const Mark& other : others) nearest = std::min(nearest, std::abs(other.share - mark.share));
      return (corner ? mark.corner : mark.pinned) ? nearest : -1;
    };
    const std::size_t most = count(more ? own : wanted, corner);
    throw rich.error(
        fmt::format("has {} {}{}, but {} has {}, so they cannot be paired{}; the odd one may be", most,
                    corner ? "corner" : "pin", most == 1 ? "" : "s", (more ? model : profile).name(),
                    count(others, corner), corner ? " (matching radially or by an axis needs no pairs)" : ""),
        std::ranges::max(more ? own : wanted, {}, loneliness).t);
  }
}

/// Turns a profile, and moves its seam, to the least twist at which its marks pair with its neighbour's.
std::vector<Mark> align(Profile& profile, const Profile& neighbour, const std::vector<Mark>& wanted,
                        bool closest) {
  const std::vector<Vec> first = neighbour.outline(kOutlineSteps);
  const std::vector<Vec> second = profile.outline(kOutlineSteps);
  const std::vector<Mark> own = profile.marks();
  const bool free = profile.closed() && (wanted.empty() || count(own, !wanted.front().pinned) == 0);
  std::vector<Mark> starts =
      profile.closed() ? own : std::vector<Mark>{{0, false, profile.curve().domain().lower}};
  if (free) starts.clear();
  for (int i = 0; free && i < kOutlineSteps; ++i)
    starts.push_back({1.0 * i / kOutlineSteps, false, kInfinity});
  std::tuple<double, Mark, int> best = {kInfinity, {}, 1};
  for (const int step : {1, -1}) {
    for (const Mark& start : starts) {
      if (!std::ranges::equal(turned(own, start.share, step, wanted), wanted, {}, &Mark::kind, &Mark::kind))
        continue;
      const double cost = twist(first, second, start.share, step);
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
  std::vector<Mark> marks = turned(profile.marks(), 0, 1, wanted);
  if (marks.size() != wanted.size())
    throw profile.error("has a corner or a pin that is too close to another to be paired, near the start",
                        profile.curve().domain().lower);
  return marks;
}

/// Shares of the length, and the parameters that they are to get.
struct Table {
  std::vector<double> shares = {0};
  std::vector<double> values = {0};
  std::vector<std::size_t> corners = {0};  ///< Which rows.
};

class TableSchedule final : public ProfileSchedule {
 public:
  /// If `round`, the slope is the same at both ends.
  TableSchedule(const Profile& profile, const Table& table, bool round, bool even)
      : ProfileSchedule(profile), even_(even) {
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
      for (const Joint& corner : profile.shape().corners)
        places_.back() = std::abs(profile.share(corner.t) - ends_.back()) < 1e-9 ? corner.t : places_.back();
    }
  }

  [[nodiscard]] std::vector<double> grid() const override {
    std::vector<double> all = ProfileSchedule::grid();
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
    const Path& path = profile().subject().path();
    return function(t, from_left).jet(profile().share(t)).velocity.x *
           path.speed(path.locate(t, from_left), t) / profile().subject().length().value;
  }

  [[nodiscard]] double error(double t, double s, double rate, bool from_left) const override {
    return even_ ? std::abs(slope(t, from_left) * rate - 1) / profile().subject().options().speed_tolerance
                 : ProfileSchedule::error(t, s, rate, from_left);
  }

  [[nodiscard]] bool hopeless(Interval t, Interval s) const override {
    return even_ &&
           ArcSchedule(profile().subject(), {0, 1}, profile().shape().features.zero_speeds).hopeless(t, s);
  }

 private:
  [[nodiscard]] const Path& function(double t, bool from_left) const {
    return functions_[std::partition_point(places_.begin(), places_.end() - 1,
                                           [&](double end) { return from_left ? end < t : end <= t; }) -
                      places_.begin()];
  }

  bool even_;
  std::vector<Path> functions_;
  std::vector<double> ends_;
  std::vector<double> places_;
};

/// With the ends, which count as corners.
std::vector<Mark> bounded(std::vector<Mark> marks) {
  std::erase_if(marks, [](const Mark& mark) { return mark.share == 0; });
  marks.insert(marks.begin(), {0, true, 0});
  marks.push_back({1, true, 0});
  return marks;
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

Plan plan_by_marks(std::span<Profile> profiles, bool closest) {
  const auto has_corners = [](const Profile& profile) { return count(profile.marks(), true) > 0; };
  const std::size_t model = std::ranges::any_of(profiles, has_corners)
                                ? std::ranges::find_if(profiles, has_corners) - profiles.begin()
                                : 0;
  for (const Profile& profile : profiles) check_counts(profile, profiles[model]);
  if (const std::vector<Mark> own = profiles[model].marks(); profiles[model].closed() && !own.empty()) {
    profiles[model].start_at(std::ranges::max(own, {}, &Mark::kind).t);
  }
  std::vector<std::vector<Mark>> marks(profiles.size());
  marks[model] = profiles[model].marks();
  std::vector<std::pair<std::size_t, std::size_t>> order;  // Each profile, and the neighbour that it follows.
  for (std::size_t k = model + 1; k < profiles.size(); ++k) order.emplace_back(k, k - 1);
  for (std::size_t k = model; k-- > 0;) order.emplace_back(k, k + 1);
  for (const auto& [k, neighbour] : order)
    marks[k] = align(profiles[k], profiles[neighbour], marks[neighbour], closest);

  Plan plan;
  const bool round = profiles[model].closed() && count(marks[model], true) == 0;
  if (!marks[model].empty() && marks[model].front().pinned && marks[model].front().share == 0)
    plan.pins.push_back(0);
  for (std::vector<Mark>& own : marks) own = bounded(std::move(own));
  std::vector<Mark> shared = marks[model];
  for (std::size_t i = 1; i + 1 < shared.size(); ++i) {
    shared[i].share = 0;
    for (const std::vector<Mark>& own : marks)
      shared[i].share += own.at(i).share / static_cast<double>(marks.size());
    if (shared[i].pinned) plan.pins.push_back(shared[i].share);
  }
  plan.even = !closest && std::ranges::all_of(shared, &Mark::corner);
  plan.schedules.resize(profiles.size());
  order.insert(order.begin(), {model, model});
  for (const auto& [k, neighbour] : order) {
    Table table;
    for (std::size_t i = 1; i < shared.size(); ++i) {
      const Interval own = {marks[k][i - 1].share, marks[k][i].share};
      const Interval other = {marks[neighbour][i - 1].share, marks[neighbour][i].share};
      for (const auto& [share, facing] : closest&& k != model
                                             ? closest_shares(profiles[k], own, profiles[neighbour], other)
                                             : std::vector<Anchor>{}) {
        table.shares.push_back(share);
        table.values.push_back(plan.schedules[neighbour]->value(profiles[neighbour].parameter(facing)));
      }
      table.shares.push_back(own.upper);
      table.values.push_back(shared[i].share);
      if (shared[i].corner) table.corners.push_back(table.shares.size() - 1);
    }
    plan.schedules[k] = std::make_unique<TableSchedule>(profiles[k], table, round, plan.even);
  }
  return plan;
}

}  // namespace reparam::detail
