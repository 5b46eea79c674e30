#include "match/tracks.hpp"

#include <numbers>

#include "match/closest_shares.hpp"
#include "match/pairing.hpp"
#include "say.hpp"

namespace reparam::detail {
namespace {

void check_pins(const Profile& profile, const Profile& model) {
  const auto pins_of = [](const Profile& some) {
    std::vector<FeaturePoint> pins = some.feature_points();
    std::erase_if(pins, [](const FeaturePoint& feature) { return !feature.pinned(); });
    return pins;
  };
  const bool more = pins_of(profile).size() > pins_of(model).size();
  const std::vector<FeaturePoint> most = pins_of(more ? profile : model);
  const std::vector<FeaturePoint> fewest = pins_of(more ? model : profile);
  if (most.size() == fewest.size()) return;
  const auto loneliness = [&](const FeaturePoint& pin) {
    double nearest = 1;
    for (const FeaturePoint& other : fewest) nearest = std::min(nearest, std::abs(other.share - pin.share));
    return nearest;
  };
  const Profile& odd = more ? profile : model;
  throw Error(say("odd-pin", odd.name(), most.size(), (more ? model : profile).name(), fewest.size(),
                  for_message(odd.point(std::ranges::max(most, {}, loneliness).t))));
}

Side side_of(const Profile& profile, std::vector<Vec> outline, bool backwards) {
  std::vector<FeaturePoint> features = profile.feature_points();
  if (!profile.closed()) features.insert(features.begin(), {0, true, profile.curve().domain().lower});
  for (FeaturePoint& feature : features) {
    feature.reward = reward_for(feature.turn, profile.measured().options().corner_angle);
    if (backwards && feature.share > 0) feature.share = 1 - feature.share;
  }
  std::ranges::sort(features, {}, &FeaturePoint::share);
  if (backwards) std::ranges::reverse(outline);
  return {Outline(std::move(outline)), std::move(features)};
}

/// The area of an ellipse with axes of 1,000 to 1. A flatter section has no inside to speak of.
constexpr double kFlat = 0.01;

/// Positive if two closed sections run the same way round the loft, negative if they do not, and zero if
/// their areas leave a doubt. `ways` are the directions of the loft at each, where those are given.
double agreement(const Outline& a, const Outline& b, const std::array<Vec, 2>& ways) {
  // Cosines. A step that runs nearly within a section's plane does not tell through which side it leaves.
  constexpr double kThrough = 0.2;
  constexpr double kParallel = 0.5;
  if (std::min(norm(a.area()), norm(b.area())) < kFlat) return 0;
  const double facing = dot(unit(a.area()), unit(b.area()));
  const Vec step = unit(b.centre() - a.centre());
  const double leaving = dot(unit(a.area()), norm(ways[0]) > 0 ? unit(ways[0]) : step);
  const double arriving = dot(unit(b.area()), norm(ways[1]) > 0 ? unit(ways[1]) : step);
  if (std::min(std::abs(leaving), std::abs(arriving)) > kThrough) return leaving * arriving;
  return std::abs(facing) > kParallel ? facing : 0;
}

/// Undoes the bend between two closed sections that run the same way round, so that their planes are
/// parallel.
void straighten(const Outline& first, Outline& second) {
  // A sine. Nearer to half a turn, the two planes do not tell the axis, and the step between them does.
  constexpr double kOpposite = 0.1;
  const Vec from = unit(second.area());
  const Vec to = unit(first.area());
  if (dot(from, to) < 0 && norm(cross(from, to)) < kOpposite)
    second.turn(unit(cross(to, second.centre() - first.centre())), std::numbers::pi);
  second.turn(unit(cross(second.area(), to)), angle(second.area(), to));
}

class TrackLayer {
 public:
  TrackLayer(std::span<Profile> profiles, const FeatureRules& rules, std::size_t model)
      : profiles_(profiles), rules_(rules), laid_{model} {
    std::vector<FeaturePoint> features = side_of(profiles[model], outline(model), false).features;
    if (features.empty()) features.push_back({0, false, 0});
    for (const FeaturePoint& feature : features) {
      Track& track = tracks_.emplace_back(Track{std::vector<double>(profiles.size())});
      track.shares[model] = feature.share;
      take(track, feature);
    }
  }

  /// Carries the tracks on from a profile that has them.
  void extend(std::size_t from, std::size_t to) {
    Side first = {Outline(outline(from)), {}};
    for (const Track& track : tracks_)
      first.features.push_back({track.shares[from], track.corner, 0, track.pin, track.turn, track.reward});
    const std::vector<Vec> points = outline(to);
    std::array sides = {side_of(profiles_[to], points, false), side_of(profiles_[to], points, true)};
    const bool closed = profiles_[to].closed();
    const double sense =
        closed ? agreement(first.outline, sides[0].outline, {way_at(from, to > from), way_at(to, to > from)})
               : 0;
    const double agrees = rules_.keep_directions ? 1 : sense;
    if (sense * agrees > 0) straighten(first.outline, sides[agrees > 0 ? 0 : 1].outline);
    // A steady twist goes on. With a third of the last one, a square takes the next of two like pairings, but
    // may still twist back.
    const bool cornered = !sides[0].features.empty() && laid_.back() == from;
    const PairingRules rules = {closed,
                                rules_.numbered_pins,
                                {from == 0 && rules_.tapers, to + 1 == profiles_.size() && rules_.tapers},
                                cornered ? twist_ / 3 : 0};
    const FeaturePairing ahead = agrees >= 0 ? pair_features(first, sides[0], rules) : FeaturePairing{};
    const FeaturePairing back = agrees <= 0 ? pair_features(first, sides[1], rules) : FeaturePairing{};
    // A tie, but for roundoff, goes to the first, so that symmetric sections keep their direction.
    const bool backwards = back.cost < ahead.cost - 1e-7;
    std::vector<PointPair> links = (backwards ? back : ahead).links;
    if (links.empty())
      throw Error(say("pins-cross", crossed_pins(first, sides[agrees < 0 ? 1 : 0]), profiles_[from].name(),
                      profiles_[to].name()));
    twist_ = (backwards ? back : ahead).twist;
    if (backwards) profiles_[to].reverse();
    if (rules_.closest && closed && sides[0].features.empty()) move_to_closest(links, from, to);
    relay(links, sides[backwards ? 1 : 0].features, from, to);
    laid_.push_back(to);
  }

  std::vector<Track> finish() {
    const auto kind = [](const Track& track) { return std::pair(track.corner, track.pin != kNoPin); };
    if (profiles_.front().closed()) {
      const auto seam = std::ranges::max_element(tracks_, {}, kind);
      for (Track& track : std::span(tracks_.begin(), seam)) {
        for (double& share : track.shares) share += 1;
      }
      std::rotate(tracks_.begin(), seam, tracks_.end());
    }
    tracks_.push_back({std::vector<double>(profiles_.size(), 1), tracks_.front().corner});
    for (std::size_t k = 0; k < profiles_.size(); ++k) {
      const double start = tracks_.front().shares[k];
      for (Track& track : std::span(tracks_).first(tracks_.size() - 1))
        track.shares[k] = std::clamp(track.shares[k] - start, 0.0, 1.0);
      if (profiles_[k].closed()) profiles_[k].start_at(profiles_[k].place(start - std::floor(start)));
    }
    return std::move(tracks_);
  }

 private:
  [[nodiscard]] std::vector<Vec> outline(std::size_t k) const { return profiles_[k].outline(kOutlineSteps); }

  /// The given direction of the loft at a profile, as seen by a walk along it, or zero.
  [[nodiscard]] Vec way_at(std::size_t k, bool forwards) const {
    if (k > 0 && k + 1 < profiles_.size()) return {};
    return (forwards ? 1.0 : -1.0) * rules_.end_directions[k == 0 ? 0 : 1];
  }

  /// The names of two pins that follow each other on the first side: those that best fit having changed
  /// places.
  [[nodiscard]] Diagnostic crossed_pins(const Side& first, const Side& second) const {
    const auto pins_of = [](const Side& side) {
      std::vector<int> pins;
      for (const FeaturePoint& feature : side.features) {
        if (feature.pinned()) pins.push_back(feature.pin);
      }
      return pins;
    };
    const std::vector<int> before = pins_of(first);
    const std::vector<int> after = pins_of(second);
    const auto share_in = [](const Side& side, int pin) {
      return std::ranges::find(side.features, pin, &FeaturePoint::pin)->share;
    };
    std::tuple<double, int, int> best = {kInfinity, 0, 0};
    for (std::size_t i = 0; i < before.size() && std::ranges::is_permutation(before, after); ++i) {
      const int a = before[i];
      const int b = before[(i + 1) % before.size()];
      if (after[(std::ranges::find(after, a) - after.begin() + 1) % after.size()] == b) continue;
      const double ahead = share_in(first, b) - share_in(first, a);
      const double behind = share_in(second, a) - share_in(second, b);
      best = std::min(best, {ahead - std::floor(ahead) + behind - std::floor(behind), a, b});
    }
    const auto [way, a, b] = best;
    if (way == kInfinity || rules_.pin_names.empty()) return say("the-pins");
    return say("two-pins", rules_.pin_names[a], rules_.pin_names[b]);
  }

  static void take(Track& track, const FeaturePoint& feature) {
    track.corner = track.corner || feature.corner;
    if (track.pin == kNoPin) track.pin = feature.pin;
    track.reward = std::max(track.reward, feature.reward);
    track.turn = feature.turn;
  }

  void move_to_closest(std::vector<PointPair>& links, std::size_t from, std::size_t to) const {
    const auto [a, b] = links.front().shares;
    const Vec point = profiles_[from].point(profiles_[from].parameter(a - std::floor(a)));
    const double shift = profiles_[to].share(closest_near(profiles_[to], point, b - std::floor(b))) - b;
    for (PointPair& link : links) link.shares[1] += shift;
  }

  /// Makes a track of each link. A new one keeps its place between its two neighbours in the earlier
  /// profiles.
  void relay(std::span<const PointPair> links, std::span<const FeaturePoint> features, std::size_t from,
             std::size_t to) {
    std::vector<Track> tracks;
    std::size_t before = 0;
    const double offset = links.front().shares[0] - tracks_.front().shares[from];
    for (const PointPair& link : links) {
      if (link.features[0] != kAdded) {
        before = link.features[0];
        tracks.push_back(tracks_[before]);
      } else {
        const auto range = [&](std::size_t k) {
          return Interval{tracks_[before].shares[k], before + 1 < tracks_.size()
                                                         ? tracks_[before + 1].shares[k]
                                                         : tracks_.front().shares[k] + 1};
        };
        const double way =
            range(from).width() > kSameShare
                ? std::clamp((link.shares[0] - offset - range(from).lower) / range(from).width(), 0.0, 1.0)
                : 0;
        Track& track = tracks.emplace_back(Track{std::vector<double>(profiles_.size())});
        for (const std::size_t k : laid_) track.shares[k] = std::lerp(range(k).lower, range(k).upper, way);
      }
      tracks.back().shares[to] = link.shares[1];
      take(tracks.back(),
           link.features[1] == kAdded ? FeaturePoint{0, false, 0} : features[link.features[1]]);
    }
    tracks_ = std::move(tracks);
  }

  std::span<Profile> profiles_;
  FeatureRules rules_;
  std::vector<std::size_t> laid_;
  std::vector<Track> tracks_;
  double twist_ = 0;  ///< Of the last pairing.
};

}  // namespace

std::size_t model_of(std::span<const Profile> profiles) {
  const auto cornered = std::ranges::find_if(profiles, [](const Profile& profile) {
    return std::ranges::any_of(profile.feature_points(), &FeaturePoint::corner);
  });
  return cornered == profiles.end() ? 0 : cornered - profiles.begin();
}

std::vector<Track> lay_tracks(std::span<Profile> profiles, const FeatureRules& rules) {
  const std::size_t model = model_of(profiles);
  for (const Profile& profile : profiles) check_pins(profile, profiles[model]);
  TrackLayer layer(profiles, rules, model);
  for (std::size_t k = model + 1; k < profiles.size(); ++k) layer.extend(k - 1, k);
  for (std::size_t k = model; k-- > 0;) layer.extend(k + 1, k);
  return layer.finish();
}

}  // namespace reparam::detail
