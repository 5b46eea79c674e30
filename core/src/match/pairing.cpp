#include "match/pairing.hpp"

#include <numbers>

#include "algebra/roots.hpp"
#include "algebra/rotation.hpp"
#include "match/rule.hpp"

namespace reparam::detail {
namespace {

constexpr double kDegree = std::numbers::pi / 180;
/// More than all other rewards and any distortion, so that pins always pair if they can.
constexpr double kPinReward = 1e6;
/// A cost has to be lower by this to count. So a tie goes to the first, whatever the roundoff.
constexpr double kTie = 1e-7;

double squared(const Vec& a) { return dot(a, a); }

class Pairer {
 public:
  Pairer(const Side& first, const Side& second, const PairingRules& rules)
      : sides_{&first, &second}, rules_(rules) {}

  FeaturePairing best() {
    if (!rules_.closed) {
      consider(aligned_from(0, 0));
    } else {
      const int count = size(0);
      for (int shift = 0; count == size(1) && shift < count; ++shift) consider(in_order(shift));
      for (const auto& [i, j] : anchors()) consider(aligned_from(i, j));
      if (pins() == 0) consider({{{share(0, 0), share(0, 0) + best_shift()}, {0, kAdded}}});
    }
    if (pairs_.empty()) return {};
    std::vector<PointPair> links = completed();
    taper(links);
    const auto start = std::ranges::find(links, 0, [](const PointPair& link) { return link.features[0]; });
    for (PointPair& link : std::span(links.begin(), start))
      link.shares = {link.shares[0] + 1, link.shares[1] + 1};
    std::rotate(links.begin(), start, links.end());
    return {cost_, std::move(links), twist_};
  }

 private:
  // Until the links are complete, an index may go past the last feature point, and then means one more round.
  [[nodiscard]] int size(int side) const { return static_cast<int>(sides_[side]->features.size()); }
  [[nodiscard]] const FeaturePoint& feature(int side, int i) const {
    return sides_[side]->features[i % size(side)];
  }
  [[nodiscard]] double share(int side, int i) const {
    const int rounds = i / size(side);
    return feature(side, i).share + rounds;
  }
  [[nodiscard]] PointPair link(int i, int j) const { return {{share(0, i), share(1, j)}, {i, j}}; }
  [[nodiscard]] std::ptrdiff_t pins() const {
    return std::ranges::count_if(sides_[0]->features, &FeaturePoint::pinned);
  }

  [[nodiscard]] double reward(int i, int j) const {
    const FeaturePoint& a = feature(0, i);
    const FeaturePoint& b = feature(1, j);
    if (!a.pinned() && !b.pinned()) return 2 * std::min(a.reward, b.reward);
    return a.pin == b.pin || (a.pinned() && b.pinned() && !rules_.numbered_pins) ? kPinReward : -kInfinity;
  }

  /// How unlike the surroundings of two points are.
  [[nodiscard]] double unlikeness(double a, double b) const {
    constexpr double kBeside = 1.0 / kOutlineSteps;
    const Outline& first = sides_[0]->outline;
    const Outline& second = sides_[1]->outline;
    return squared(first.point(a) - second.point(b)) +
           (squared(first.tangent(a - kBeside) - second.tangent(b - kBeside)) +
            squared(first.tangent(a + kBeside) - second.tangent(b + kBeside))) /
               2;
  }

  struct Distortion {
    double plain = 0;
    /// What is left of it when the first side is turned by the best twist.
    double turned = 0;
    double twist = 0;
  };

  [[nodiscard]] Distortion measure(std::span<const PointPair> pairs) const {
    const Vec normal = unit(sides_[0]->outline.area());
    double sum = 0;
    double cosines = 0;
    double sines = 0;
    const auto add = [&](double weight, const Vec& a, const Vec& b) {
      sum += weight * squared(a - b);
      cosines += weight * (dot(a, b) - dot(a, normal) * dot(b, normal));
      sines += weight * dot(cross(a, b), normal);
    };
    for (std::size_t k = 0; k < pairs.size(); ++k) {
      const auto [a0, b0] = pairs[k].shares;
      const auto [a1, b1] = after(pairs, k).shares;
      const double width = (a1 - a0 + b1 - b0) / 2;
      const int steps = std::max(1, static_cast<int>(std::lround(width * kOutlineSteps)));
      for (int i = 0; i < steps; ++i) {
        const double a = a0 + (a1 - a0) * (i + 0.5) / steps;
        const double b = b0 + (b1 - b0) * (i + 0.5) / steps;
        add(width / steps, sides_[0]->outline.point(a), sides_[1]->outline.point(b));
        add(width / steps, sides_[0]->outline.tangent(a), sides_[1]->outline.tangent(b));
      }
    }
    return {sum, sum - 2 * (std::hypot(cosines, sines) - cosines), std::atan2(sines, cosines)};
  }

  [[nodiscard]] bool alike(const Distortion& found) const {
    // About that between rectangles whose proportions differ by a third.
    constexpr double kAlike = 0.03;
    // A duct that goes from wide to tall is meant to change its shape, and not to twist.
    constexpr double kMostTwist = 80 * kDegree;
    return rules_.closed && found.turned < kAlike &&
           std::abs(found.twist - rules_.expected_twist) < kMostTwist;
  }

  [[nodiscard]] double distortion(const Distortion& found) const {
    // For each squared radian. It decides between the pairings of a square or a circle, and keeps a section
    // that is nearly one from twisting for the sake of a small difference.
    constexpr double kTwistCost = 0.01;
    return alike(found) ? found.turned + kTwistCost * std::pow(found.twist - rules_.expected_twist, 2)
                        : found.plain;
  }

  /// The next link; for the last, the first one round later.
  [[nodiscard]] PointPair after(std::span<const PointPair> links, std::size_t k) const {
    if (k + 1 < links.size()) return links[k + 1];
    const PointPair& first = links.front();
    return {{first.shares[0] + 1, first.shares[1] + 1},
            {first.features[0] + size(0), first.features[1] + size(1)}};
  }

  void consider(std::vector<PointPair> pairs) {
    const Distortion found = measure(pairs);
    double cost = distortion(found);
    std::ptrdiff_t paired_pins = 0;
    for (const PointPair& pair : pairs) {
      const double earned = pair.features[1] == kAdded ? 0 : reward(pair.features[0], pair.features[1]);
      paired_pins += earned == kPinReward ? 1 : 0;
      cost -= earned == kPinReward ? 0 : earned;
    }
    if (paired_pins < pins() || !(cost < cost_ - kTie)) return;
    cost_ = cost;
    twist_ = alike(found) ? found.twist : 0;
    pairs_ = std::move(pairs);
  }

  [[nodiscard]] std::vector<PointPair> in_order(int shift) const {
    std::vector<PointPair> pairs;
    pairs.reserve(size(0));
    for (int i = 0; i < size(0); ++i) pairs.push_back(link(i, i + shift));
    return pairs;
  }

  /// The most promising pairs, at which to cut the two cycles open.
  [[nodiscard]] std::vector<std::pair<int, int>> anchors() const {
    // An alignment takes time with the product of the counts, so long polygons get fewer.
    constexpr double kMostAnchors = 12;
    constexpr double kBudget = 1e6;
    // The share of a section that one corner is taken to stand for.
    constexpr double kReach = 0.25;
    const auto wanted =
        static_cast<std::size_t>(std::clamp(kBudget / (1.0 + 1.0 * size(0) * size(1)), 1.0, kMostAnchors));
    std::vector<std::tuple<double, int, int>> ranked;
    for (int i = 0; i < size(0); ++i) {
      for (int j = 0; j < size(1); ++j) {
        const std::tuple entry = {kReach * unlikeness(share(0, i), share(1, j)) - reward(i, j), i, j};
        if (std::get<0>(entry) < kInfinity) ranked.insert(std::ranges::upper_bound(ranked, entry), entry);
        if (ranked.size() > wanted) ranked.pop_back();
      }
    }
    std::vector<std::pair<int, int>> found;
    found.reserve(ranked.size());
    for (const auto& [cost, i, j] : ranked) found.emplace_back(i, j);
    return found;
  }

  /// The ordered pairs after this one that gain most, as in the alignment of two sequences. A pair's part in
  /// the distortion is only estimated here.
  [[nodiscard]] std::vector<PointPair> aligned_from(int i0, int j0) const {
    // Sliding by a share d on a circle distorts by 80 d^2. Half of that is counted by the unlikeness.
    constexpr double kSlide = 40;
    const auto rows = static_cast<std::size_t>(size(0));
    const auto columns = static_cast<std::size_t>(size(1));
    const double reach = 0.5 / static_cast<double>(std::max<std::size_t>({rows, columns, 4}));
    const auto pair_at = [&](std::size_t i, std::size_t j) {
      return link(i0 + static_cast<int>(i), j0 + static_cast<int>(j));
    };
    std::vector<double> gains(rows * columns, 0);
    const auto gain = [&](std::size_t i, std::size_t j) -> double& { return gains[i * columns + j]; };
    for (std::size_t i = 1; i < rows; ++i) {
      for (std::size_t j = 1; j < columns; ++j) {
        const auto [shares, features] = pair_at(i, j);
        const double slide = shares[0] - share(0, i0) - (shares[1] - share(1, j0));
        const double own = reward(features[0], features[1]) -
                           reach * (unlikeness(shares[0], shares[1]) + kSlide * slide * slide);
        gain(i, j) = std::max({gain(i - 1, j), gain(i, j - 1), gain(i - 1, j - 1) + own});
      }
    }
    std::vector<PointPair> pairs;
    for (std::size_t i = rows - 1, j = columns - 1; i > 0 && j > 0;) {
      if (gain(i, j) == gain(i - 1, j)) {
        --i;
      } else if (gain(i, j) == gain(i, j - 1)) {
        --j;
      } else {
        pairs.push_back(pair_at(i--, j--));
      }
    }
    pairs.push_back(link(i0, j0));
    std::ranges::reverse(pairs);
    return pairs;
  }

  /// How far the second side is best turned if no feature points pair.
  [[nodiscard]] double best_shift() const {
    constexpr double kStep = 1.0 / kOutlineSteps;
    const auto measure_at = [&](double shift) { return measure(std::array{PointPair{{0, shift}, {}}}); };
    const auto cost_at = [&](double shift) { return distortion(measure_at(shift)); };
    std::pair best = {kInfinity, 0.0};
    for (int i = 0; i < kOutlineSteps; ++i) {
      const double shift = i * kStep - share(0, 0);
      if (const double cost = cost_at(shift); cost < best.first - kTie) best = {cost, shift};
    }
    // The cost of a twist would keep two equal ellipses a little short of theirs. On circles it alone counts.
    const auto left_at = [&](double shift) { return measure_at(shift).turned; };
    constexpr double kRound = 1e-3;
    const bool twisted = alike(measure_at(best.second)) &&
                         left_at(best.second + 0.1) > left_at(best.second) + kRound &&
                         left_at(best.second - 0.1) > left_at(best.second) + kRound;
    const auto fine_cost = [&](double shift) { return twisted ? left_at(shift) : cost_at(shift); };
    const double reach = twisted ? 4 * kStep : kStep;
    const double shift = minimum(fine_cost, {best.second - reach, best.second + reach});
    // The polygons blur the minimum by a little of a step. In a symmetric pair, that would put knots a hair
    // apart.
    return fine_cost(shift) < fine_cost(best.second) && std::abs(shift - best.second) > kStep / 50
               ? shift
               : best.second;
  }

  /// The feature points of one side that lie between two links, each with its share of the way.
  [[nodiscard]] std::vector<std::pair<double, int>> between(int side, const PointPair& from,
                                                            const PointPair& to) const {
    std::vector<std::pair<double, int>> found;
    if (from.features[side] == kAdded) {
      for (int i = 0; i < size(side); ++i) {
        const double way = share(side, i) - from.shares[side];
        found.emplace_back(way - std::floor(way), i);
      }
      std::ranges::sort(found);
      return found;
    }
    const double width = to.shares[side] - from.shares[side];
    for (int i = from.features[side] + 1; i < to.features[side]; ++i) {
      found.emplace_back(width > kSameShare
                             ? (share(side, i) - from.shares[side]) / width
                             : 1.0 * (i - from.features[side]) / (to.features[side] - from.features[side]),
                         i % size(side));
    }
    return found;
  }

  /// The pairs, and for each other feature point a link to a point that is added on the other side.
  [[nodiscard]] std::vector<PointPair> completed() const {
    // Of the length. Two feature points that would leave a narrower face pair up after all.
    constexpr double kSliver = 1e-4;
    std::vector<PointPair> links;
    for (std::size_t k = 0; k < pairs_.size(); ++k) {
      const PointPair& from = pairs_[k];
      const PointPair to = after(pairs_, k);
      const auto add = [&](double way_a, double way_b, int i, int j) {
        links.push_back(
            {{std::lerp(from.shares[0], to.shares[0], way_a), std::lerp(from.shares[1], to.shares[1], way_b)},
             {i, j}});
      };
      add(0, 0, from.features[0] % size(0), from.features[1] == kAdded ? kAdded : from.features[1] % size(1));
      const std::vector<std::pair<double, int>> as = between(0, from, to);
      const std::vector<std::pair<double, int>> bs = between(1, from, to);
      const double width = std::max(to.shares[0] - from.shares[0], to.shares[1] - from.shares[1]);
      auto a = as.begin();
      auto b = bs.begin();
      if (from.features[1] == kAdded && b != bs.end() && b->first < kSliver) {
        links.pop_back();
        add(0, b->first, 0, b->second);
        ++b;
      }
      while (a != as.end() || b != bs.end()) {
        const double lead = a == as.end() ? kInfinity : b == bs.end() ? -kInfinity : a->first - b->first;
        const bool both = std::abs(lead) * width < kSliver;
        const bool on_a = both || lead < 0;
        const bool on_b = both || lead > 0;
        add((on_a ? a : b)->first, (on_b ? b : a)->first, on_a ? a->second : kAdded,
            on_b ? b->second : kAdded);
        a += on_a ? 1 : 0;
        b += on_b ? 1 : 0;
      }
    }
    return links;
  }

  /// Whether the side from a lone corner to a paired one is short, and its two corners together make the one
  /// that they face.
  [[nodiscard]] bool tapers(int side, const PointPair& lone, const PointPair& pair) const {
    // Of the length: a blunt edge or a chamfer. A longer side pairs with a part of a side, which distorts
    // less.
    constexpr double kShort = 0.05;
    // But where a section turns right round, as a line does at its ends, the whole end of a box may meet it.
    constexpr double kEnd = 0.3;
    // Fainter corners belong to polygons that stand for curves.
    constexpr double kSharp = 40 * kDegree;
    if (!rules_.tapers[1 - side] || pair.features[0] == kAdded || pair.features[1] == kAdded) return false;
    const double faced = feature(1 - side, pair.features[1 - side]).turn;
    const double own = feature(side, pair.features[side]).turn;
    const double other = feature(side, lone.features[side]).turn;
    return faced > kSharp && other > kSharp / 2 && std::abs(own + other - faced) < std::abs(own - faced) &&
           std::abs(lone.shares[side] - pair.shares[side]) < (faced > 179 * kDegree ? kEnd : kShort);
  }

  void taper(std::vector<PointPair>& links) const {
    for (std::size_t k = 0; k < links.size(); ++k) {
      PointPair& lone = links[k];
      if (lone.features[0] != kAdded && lone.features[1] != kAdded) continue;
      const int side = lone.features[0] == kAdded ? 1 : 0;
      std::array beside = {links[(k + links.size() - 1) % links.size()], links[(k + 1) % links.size()]};
      for (double& share : beside[0].shares) share -= k == 0 ? 1 : 0;
      for (double& share : beside[1].shares) share += k + 1 == links.size() ? 1 : 0;
      double nearest = kInfinity;
      for (const PointPair& pair : beside) {
        const double apart = norm(sides_[side]->outline.point(lone.shares[side]) -
                                  sides_[1 - side]->outline.point(pair.shares[1 - side]));
        if (!tapers(side, lone, pair) || apart >= nearest) continue;
        nearest = apart;
        lone.shares[1 - side] = pair.shares[1 - side];
      }
    }
  }

  std::array<const Side*, 2> sides_;
  PairingRules rules_;
  double cost_ = kInfinity;
  double twist_ = 0;
  std::vector<PointPair> pairs_;
};

}  // namespace

Outline::Outline(std::vector<Vec> points) : points_(std::move(points)) {
  const auto steps = static_cast<double>(points_.size() - 1);
  for (std::size_t i = 1; i < points_.size(); ++i) {
    centre_ += (0.5 / steps) * (points_[i - 1] + points_[i]);
    tangents_.push_back(unit(points_[i] - points_[i - 1]));
  }
  double spread = 0;
  for (std::size_t i = 1; i < points_.size(); ++i)
    spread += (squared(points_[i - 1] - centre_) + squared(points_[i] - centre_)) / (2 * steps);
  for (Vec& point : points_) point = (1 / std::sqrt(spread)) * (point - centre_);
  for (std::size_t i = 1; i < points_.size(); ++i) area_ += 0.5 * cross(points_[i - 1], points_[i]);
}

void Outline::turn(const Vec& axis, double angle) {
  for (std::vector<Vec>* vectors : {&points_, &tangents_}) {
    for (Vec& vector : *vectors) vector = rotated(vector, axis, angle);
  }
  area_ = rotated(area_, axis, angle);
}

Vec Outline::point(double share) const {
  const double place = (share - std::floor(share)) * static_cast<double>(tangents_.size());
  const std::size_t k = std::min(static_cast<std::size_t>(place), tangents_.size() - 1);
  return points_[k] + (place - static_cast<double>(k)) * (points_[k + 1] - points_[k]);
}

// Each side's tangent holds at its middle. Blending them keeps the distortion continuous in a shift.
Vec Outline::tangent(double share) const {
  const std::size_t count = tangents_.size();
  const double place = (share - std::floor(share) + 1) * static_cast<double>(count) - 0.5;
  const auto k = static_cast<std::size_t>(place);
  const double way = place - static_cast<double>(k);
  return unit((1 - way) * tangents_[k % count] + way * tangents_[(k + 1) % count]);
}

double reward_for(double turn, double corner_angle) {
  // Two squares that are turned by 45 degrees distort by 0.6 more if their corners pair; these must outweigh
  // that well.
  constexpr double kRightAngle = 0.25;
  // The joints of a rounded rectangle still pair if its proportions change.
  constexpr double kJoint = 0.1;
  return turn <= corner_angle * kDegree ? kJoint : kRightAngle * std::min(1.0, turn / (90 * kDegree));
}

FeaturePairing pair_features(const Side& first, const Side& second, const PairingRules& rules) {
  return Pairer(first, second, rules).best();
}

}  // namespace reparam::detail
