// A tree of boxes over runs of consecutive spans finds the pairs of spans that come near each other. Those
// are halved until their control polygons are apart, or so flat that their chords decide.
#include "points/self_crossing.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "curve/piecewise_bezier.hpp"

namespace reparam::detail {
namespace {

struct Bounds {
  Point low = {kInfinity, kInfinity, kInfinity};
  Point high = {-kInfinity, -kInfinity, -kInfinity};

  void add(const Point& point) {
    for (int axis = 0; axis < 3; ++axis) {
      low[axis] = std::min(low[axis], point[axis]);
      high[axis] = std::max(high[axis], point[axis]);
    }
  }
  [[nodiscard]] bool meets(const Bounds& other, double reach) const {
    for (int axis = 0; axis < 3; ++axis) {
      if (low[axis] > other.high[axis] + reach || other.low[axis] > high[axis] + reach) return false;
    }
    return true;
  }
  [[nodiscard]] double diagonal() const { return norm(to_vec(high) - to_vec(low)); }
};

/// A span, or a part of one.
struct Arc {
  Bezier poles;
  Interval range;

  [[nodiscard]] Vec chord() const { return poles.back() - poles.front(); }

  [[nodiscard]] Interval extent(const Vec& direction) const {
    Interval extent = {kInfinity, -kInfinity};
    for (const Vec& pole : poles)
      extent = {std::min(extent.lower, dot(pole, direction)), std::max(extent.upper, dot(pole, direction))};
    return extent;
  }

  /// Whether it never goes back against the direction.
  [[nodiscard]] bool advances(const Vec& direction) const {
    const auto back = [&](const Vec& a, const Vec& b) { return dot(b - a, direction) < 0; };
    return dot(chord(), direction) > 0 && std::ranges::adjacent_find(poles, back) == poles.end();
  }

  /// How far a pole is from the chord, at most.
  [[nodiscard]] double bulge() const {
    const Vec along = unit(chord());
    const double length = norm(chord());
    double most = 0;
    for (const Vec& pole : poles) {
      const Vec offset = pole - poles.front();
      most = std::max(most, norm(offset - std::clamp(dot(offset, along), 0.0, length) * along));
    }
    return most;
  }

  /// It becomes its second half, and returns the first.
  Arc halve() {
    const double middle = (range.lower + range.upper) / 2;
    return {split_off_head(poles, kMiddle), {std::exchange(range.lower, middle), middle}};
  }
};

class CrossingSearch {
 public:
  explicit CrossingSearch(const Curve& curve)
      : path_(curve), periodic_(curve.periodic()), boxes_(2 * path_.size() - 1) {
    // Pairs of boxes or arcs. A plain curve takes under ten for a span, and a tight spiral some tens.
    budget_ = 300'000 + 300 * std::ssize(path_);
    const Bounds& all = build(root());
    reach_ = (all.low[2] == all.high[2] ? 1e-13 : 1e-6) * all.diagonal();
  }

  SelfCrossing run() {
    search(root());
    return {found_, !found_ && budget_ < 0};
  }

 private:
  /// The spans from `first` up to `last`. The boxes of its halves follow its own.
  struct Node {
    std::size_t box;
    std::size_t first;
    std::size_t last;

    [[nodiscard]] std::size_t size() const { return last - first; }
    [[nodiscard]] Node left() const { return {box + 1, first, first + size() / 2}; }
    [[nodiscard]] Node right() const { return {box + 2 * (size() / 2), first + size() / 2, last}; }
  };

  [[nodiscard]] Node root() const { return {0, 0, path_.size()}; }
  bool done() { return found_ || --budget_ < 0; }

  /// Relative to the origin of another span.
  [[nodiscard]] Arc arc(std::size_t span, std::size_t other) const {
    return {translated(path_.bezier(span), path_.origin(span) - path_.origin(other)), path_.range(span)};
  }

  const Bounds& build(const Node& node) {
    Bounds& box = boxes_[node.box];
    if (node.size() == 1) {
      for (const Vec& pole : arc(node.first, 0).poles) box.add(to_point(pole));
      return box;
    }
    box = build(node.left());
    const Bounds& right = build(node.right());
    box.add(right.low);
    box.add(right.high);
    return box;
  }

  void search(const Node& node) {
    if (done()) return;
    if (node.size() == 1) {
      Arc own = arc(node.first, node.first);
      start_on(node, node);
      return search(own);
    }
    search(node.left());
    search(node.right());
    search(node.left(), node.right());
  }

  void search(const Node& a, const Node& b) {
    if (done() || !boxes_[a.box].meets(boxes_[b.box], reach_)) return;
    if (a.size() == 1 && b.size() == 1) {
      start_on(a, b);
      search(arc(a.first, a.first), arc(b.first, a.first));
    } else if (a.size() > b.size()) {
      search(a.left(), b);
      search(a.right(), b);
    } else {
      search(a, b.left());
      search(a, b.right());
    }
  }

  void start_on(const Node& a, const Node& b) {
    // Of the spans' size. Chords this near their arcs have the arcs' directions to about `kShallowest`.
    constexpr double kFlat = 1e-7;
    origin_ = path_.origin(a.first);
    flat_ = kFlat * (boxes_[a.box].diagonal() + boxes_[b.box].diagonal()) + kUnderflow;
  }

  void search(Arc& arc) {
    if (done() || arc.advances(arc.chord()) || arc.bulge() <= flat_) return;
    Arc head = arc.halve();
    search(head, arc);
    search(head);
    search(arc);
  }

  /// The first comes before the second.
  void search(Arc a, Arc b) {
    if (done()) return;
    const Vec mean = unit(a.chord()) + unit(b.chord());
    if (a.range.upper == b.range.lower && a.advances(mean) && b.advances(mean)) return;
    if (apart(a, b) || apart(b, a)) return;
    if (std::max(a.bulge(), b.bulge()) <= flat_) return cross_chords(a, b);
    if (a.bulge() > b.bulge()) {
      const Arc head = a.halve();
      search(head, b);
    } else {
      const Arc head = b.halve();
      search(a, head);
    }
    search(a, b);
  }

  /// Whether a plane along or across the first one's chord lies between them.
  [[nodiscard]] bool apart(const Arc& a, const Arc& b) const {
    const Vec along = unit(a.chord());
    const Vec between = 0.5 * (b.poles.front() + b.poles.back()) - a.poles.front();
    return std::ranges::any_of(
        std::array{along, unit(between - dot(between, along) * along)}, [&](const Vec& way) {
          const Interval first = a.extent(way);
          const Interval second = b.extent(way);
          return first.upper + reach_ < second.lower || second.upper + reach_ < first.lower;
        });
  }

  void cross_chords(const Arc& a, const Arc& b) {
    constexpr double kShallowest = 1e-3;  // Radians. Chords at a smaller angle run along each other.
    constexpr double kSame = 1e-9;        // Parameters this near, on a domain of width 1, are one place.
    const Vec normal = cross(a.chord(), b.chord());
    if (!(norm(normal) > kShallowest * norm(a.chord()) * norm(b.chord()))) return;
    const Vec between = b.poles.front() - a.poles.front();
    const double u = dot(cross(between, b.chord()), normal) / dot(normal, normal);
    const double v = dot(cross(between, a.chord()), normal) / dot(normal, normal);
    // Neighbouring chords overlap a little, so that a crossing at their joint is not lost between them.
    constexpr double kHalfLength = 0.5 + 1e-6;
    if (std::abs(u - 0.5) > kHalfLength || std::abs(v - 0.5) > kHalfLength ||
        std::abs(dot(between, unit(normal))) > reach_)
      return;
    const double s = std::lerp(a.range.lower, a.range.upper, u) - path_.domain().lower;
    const double t = std::lerp(b.range.lower, b.range.upper, v) - path_.domain().lower;
    if (t - s < kSame || (periodic_ ? t - s > 1 - kSame : s < kSame || t > 1 - kSame)) return;
    const Vec point = origin_ + a.poles.front() + u * a.chord();
    if (!at_both_ends(point)) found_ = to_point(point);
  }

  /// As where the two sides of a sharp trailing edge overlap by the rounding of their coordinates.
  [[nodiscard]] bool at_both_ends(const Vec& point) const {
    constexpr double kRounding = 1e-4;  // Of the size: airfoils are given to four or five decimals.
    const auto is_near = [&](double t) {
      return norm(path_.jet(t, point).point) <= kRounding * boxes_.front().diagonal();
    };
    return !periodic_ && is_near(path_.domain().lower) && is_near(path_.domain().upper);
  }

  PiecewiseBezier path_;
  bool periodic_;
  std::vector<Bounds> boxes_;  ///< Relative to the origin of the first span.
  std::ptrdiff_t budget_;
  double reach_;     ///< Parts this near each other meet.
  Vec origin_ = {};  ///< Of the arcs at hand.
  double flat_ = 0;  ///< For them.
  std::optional<Point> found_;
};

}  // namespace

SelfCrossing find_self_crossing(const Curve& curve) { return CrossingSearch(curve).run(); }

}  // namespace reparam::detail
