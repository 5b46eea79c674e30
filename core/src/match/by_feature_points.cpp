// Matching by arc length or by closest points, between corresponding feature points: corners and pins.
//
// Between two corners, a section's parameter is a function of its share of the length: a C2 one through its
// pins, or a C1 one through its closest points.
#include "match/closest_shares.hpp"
#include "match/cubic_spline.hpp"
#include "match/tracks.hpp"
#include "reparam/laws.hpp"
#include "say.hpp"

namespace reparam::detail {
namespace {

/// Of the tolerance: the length of the piece that stands for a taper's point. The fit has that much less.
constexpr double kTaperShare = 0.125;

/// Shares of the length, and the parameters that they are to get.
struct Table {
  std::vector<double> shares = {0};
  std::vector<double> values = {0};
  std::vector<std::size_t> corners = {0};  ///< Which rows.
};

/// The function through some rows of a table. If `round`, it joins its own start smoothly.
Curve function_through(std::vector<double> shares, std::vector<double> values, bool round, bool closest) {
  if (!closest)
    return rising_c2(shares, values, round ? CubicSpline::Ends::kPeriodic : CubicSpline::Ends::kNatural);
  for (std::vector<double>* some : {&shares, &values}) {
    // A row more at each end sets the slope there, which would else be free to fall to zero.
    const std::vector<double> rows = *some;
    const std::size_t last = rows.size() - 1;
    some->push_back(round ? rows[1] + 1 : 2 * rows[last] - rows[last - 1]);
    some->insert(some->begin(), round ? rows[last - 1] - 1 : 2 * rows[0] - rows[1]);
  }
  return Law::from_distances(shares, values).function;
}

class TableParametrization final : public ProfileParametrization {
 public:
  TableParametrization(const Profile& profile, const Table& table, bool round, bool closest, bool even)
      : ProfileParametrization(profile), even_(even) {
    for (std::size_t i = 1; i < table.corners.size(); ++i) {
      const auto rows = [&](const std::vector<double>& all) {
        return std::vector<double>(&all[table.corners[i - 1]], &all[table.corners[i]] + 1);
      };
      functions_.emplace_back(function_through(rows(table.shares), rows(table.values), round, closest));
      places_.push_back(profile.place(table.shares[table.corners[i]]));
    }
  }

  /// Of the corners after the start.
  [[nodiscard]] const std::vector<double>& places() const { return places_; }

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
  std::vector<double> places_;
};

double taper_length(const Profile& profile) { return kTaperShare * profile.measured().options().tolerance; }

/// Whether the piece that stands for a taper's point would be long enough to be fitted.
bool can_taper(const Profile& profile) {
  constexpr double kShortest = 1e-8;  // Of the length: well clear of the noise in a share.
  return !is_exact(profile.measured().options().method) &&
         taper_length(profile) > kShortest * profile.measured().length().value;
}

/// Parts the tracks that meet in one point of a profile by tiny pieces, and lists those as tapers.
void part_tracks(Profile& profile, std::size_t k, std::vector<Track>& tracks, std::vector<Taper>& tapers) {
  const std::size_t before = tapers.size();
  const auto share = [&](std::size_t i) -> double& { return tracks[i].shares[k]; };
  const auto cut = [&](std::size_t i) {
    return static_cast<std::size_t>(std::ranges::count_if(std::span(tracks).first(i), &Track::corner));
  };
  for (std::size_t first = 0, last = 0; first + 1 < tracks.size(); first = ++last) {
    while (last + 1 < tracks.size() && share(last + 1) - share(first) < kSameShare) ++last;
    if (last == first) continue;
    const bool at_end = last + 1 == tracks.size();
    const double point = at_end ? 1 : share(first);
    const double room = at_end ? point - share(first - 1) : share(last + 1) - point;
    const double width = std::min(taper_length(profile) / profile.measured().length().value, room / 4);
    for (std::size_t i = first; i <= last; ++i) {
      share(i) = point + width * (static_cast<double>(i) - static_cast<double>(at_end ? last : first)) /
                             static_cast<double>(last - first);
      tracks[i].corner = true;
    }
    tapers.push_back({k, cut(first), cut(last), profile.point(profile.place(point))});
  }
  // Drawing a piece together moves its poles by little more than its length.
  if (tapers.size() > before) profile.reserve(1.1 * taper_length(profile));
}

double mean(const std::vector<double>& values) {
  double sum = 0;
  for (const double value : values) sum += value;
  return sum / static_cast<double>(values.size());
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

Plan plan_by_feature_points(std::span<Profile> profiles, FeatureRules rules) {
  rules.tapers = rules.tapers && can_taper(profiles.front()) && can_taper(profiles.back());
  const std::size_t model = model_of(profiles);
  std::vector<Track> tracks = lay_tracks(profiles, rules);
  const bool round = !tracks.front().corner;
  tracks.front().corner = tracks.back().corner = true;
  std::vector<double> values;
  values.reserve(tracks.size());
  for (const Track& track : tracks) values.push_back(mean(track.shares));

  Plan plan = {.cuts = Cuts{{}, std::vector<std::vector<double>>(profiles.size())}};
  for (std::size_t k = 0; k < profiles.size(); ++k) part_tracks(profiles[k], k, tracks, plan.tapers);
  for (std::size_t i = 0; i < tracks.size(); ++i) {
    if (tracks[i].corner) plan.cuts->s.push_back(values[i]);
    if (tracks[i].pin == kNoPin) continue;
    plan.pins.push_back(values[i]);
    plan.pin_numbers.push_back(tracks[i].pin);
  }
  plan.even = !rules.closest && std::ranges::all_of(tracks, &Track::corner);
  plan.parametrizations.resize(profiles.size());
  const auto parametrize = [&](std::size_t k, std::size_t neighbour) {
    Table table;
    for (std::size_t i = 1; i < tracks.size(); ++i) {
      const Interval own = {tracks[i - 1].shares[k], tracks[i].shares[k]};
      const Interval other = {tracks[i - 1].shares[neighbour], tracks[i].shares[neighbour]};
      constexpr double kTiny = 1e-4;  // Of the length. Closest points change nothing on a shorter stretch.
      const bool by_closest = rules.closest && k != model && std::min(own.width(), other.width()) > kTiny;
      for (const auto& [share, facing] : by_closest
                                             ? closest_shares(profiles[k], own, profiles[neighbour], other)
                                             : std::vector<ParameterPair>{}) {
        table.shares.push_back(share);
        table.values.push_back(
            plan.parametrizations[neighbour]->value(profiles[neighbour].parameter(facing)));
      }
      table.shares.push_back(own.upper);
      table.values.push_back(values[i]);
      if (tracks[i].corner) table.corners.push_back(table.shares.size() - 1);
    }
    auto made = std::make_unique<TableParametrization>(profiles[k], table, round, rules.closest, plan.even);
    std::vector<double>& places = plan.cuts->t[k] = made->places();
    places.insert(places.begin(), profiles[k].curve().domain().lower);
    if (const auto same = std::ranges::adjacent_find(places, std::greater_equal()); same != places.end())
      throw Error(say("features-too-close", profiles[k].name(), for_message(profiles[k].point(*same))));
    plan.parametrizations[k] = std::move(made);
  };
  for (std::size_t k = model; k < profiles.size(); ++k) parametrize(k, k == model ? k : k - 1);
  for (std::size_t k = model; k-- > 0;) parametrize(k, k + 1);
  return plan;
}

}  // namespace reparam::detail
