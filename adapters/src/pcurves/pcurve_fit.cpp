// The fit starts on the curve's own knots. A span that misses the goal is halved, unless a knot of the guide
// or a knot line of the surface lies in it: there the feet are less smooth, and a multiple knot right on that
// place does more than any number around it.
#include "pcurves/pcurve_fit.hpp"

#include <BSplCLib.hxx>
#include <algorithm>
#include <cmath>
#include <map>
#include <math_Matrix.hxx>
#include <numeric>
#include <unordered_map>

#include <NCollection_Array1.hxx>
#include <array>
#include <span>
#include "geometry/knots.hpp"

namespace reparam::occt {
namespace {

/// Below this degree, a gap of 1e-7 takes many times the poles.
constexpr int kLeastDegree = 5;
/// From this error on, in millimetres, a cubic takes fewer.
constexpr double kCubicError = 2e-6;
/// Above this degree, the normal equations lose too many digits.
constexpr int kMostDegree = 9;
/// Knots where up to this many derivatives are continuous are worth finding. Halving copes with smoother
/// ones.
constexpr int kRough = 2;

/// A place where the feet may have only so many continuous derivatives.
struct Joint {
  int coordinate;  ///< 0 for the guide's parameter; 1 and 2 for the surface's.
  double value;
  int continuity;
};

std::vector<Joint> joints_of(const FootFinder& feet) {
  std::vector<Joint> joints;
  if (const Curve* guide = feet.knotted_guide()) {
    const auto [values, multiplicities] = distinct(guide->knots());
    for (std::size_t i = 0; i < values.size(); ++i) {
      const int continuity = guide->degree() - multiplicities[i];
      if (continuity >= 0 && continuity <= kRough) joints.push_back({0, values[i], continuity});
    }
  }
  const GeomAdaptor_Surface& surface = feet.surface();
  for (const int coordinate : {1, 2}) {
    std::map<double, int> lines;
    for (const auto& [continuity, shape] :
         {std::pair{0, GeomAbs_C1}, {1, GeomAbs_C2}, {kRough, GeomAbs_C3}}) {
      NCollection_Array1<double> ends(
          1, 1 + (coordinate == 1 ? surface.NbUIntervals(shape) : surface.NbVIntervals(shape)));
      coordinate == 1 ? surface.UIntervals(ends, shape) : surface.VIntervals(ends, shape);
      for (int i = 2; i < ends.Upper(); ++i) lines.emplace(ends(i), continuity);
    }
    for (const auto& [value, continuity] : lines) joints.push_back({coordinate, value, continuity});
  }
  return joints;
}

class PcurveFit {
 public:
  PcurveFit(const FootFinder& feet, FitGoal goal)
      : feet_(&feet), goal_(goal), range_(feet.range()), ends_{feet.end(false), feet.end(true)} {
    for (const int last : {0, 1})
      end_offsets_[last] =
          ends_[last].at - feet.foot(last != 0 ? range_.upper : range_.lower, precision()).at;
  }

  std::optional<Curve> run() {
    // Forty halvings reach roundoff. The poles may grow a thousandfold, but not without end.
    constexpr int kMaxRounds = 40;
    constexpr std::size_t kMaxSpans = 20'000;
    // Each such round gains about 2^6 in accuracy on smooth feet, and 2^3 across many knots.
    constexpr std::size_t kManySpans = 64;
    constexpr int kMaxCrowdedRounds = 4;
    int crowded_rounds = 0;
    start_knots();
    if (is_straight())
      return spline(1, {range_.lower, range_.lower, range_.upper, range_.upper}, {ends_[0].at, ends_[1].at});
    const std::size_t most = kMaxSpans + 8 * knots_.size();
    for (int round = 0; round < kMaxRounds && knots_.size() < most; ++round) {
      std::optional<Curve> fit = least_squares();
      if (!fit) return {};
      const std::vector<Interval> bad = spans_that_miss(*fit);
      const auto jumps = [&](const auto& left, const auto& right) {
        return feet_jump_in({left.first, right.first});
      };
      if (std::ranges::adjacent_find(knots_, jumps) != knots_.end()) return {};
      if (bad.empty()) return with_fewer_digits(*fit, feet_->support(), goal_.error / 100);
      // Once the spans are short, few of them miss. If most still do, the feet are noisy.
      crowded_rounds = bad.size() > kManySpans && 2 * bad.size() > knots_.size() ? crowded_rounds + 1 : 0;
      if (crowded_rounds == kMaxCrowdedRounds) return {};
      if (std::ranges::count_if(bad, [&](Interval span) { return !refine(span); }) > 0) return {};
    }
    return {};
  }

 private:
  void start_knots() {
    const Curve* curve = feet_->spline();
    degree_ = std::clamp(curve != nullptr ? curve->degree() : 0,
                         goal_.error >= kCubicError ? 3 : kLeastDegree, kMostDegree);
    knots_ = {{range_.lower, degree_ + 1}, {range_.upper, degree_ + 1}};
    if (curve == nullptr) return;
    const auto [values, multiplicities] = distinct(curve->knots());
    for (std::size_t i = 0; i < values.size(); ++i) {
      const int continuity = curve->degree() - multiplicities[i];
      if (has_room(range_, values[i])) knots_[values[i]] = continuity < kRough ? degree_ - continuity : 1;
    }
  }

  /// The feet's own noise stays well below the goal.
  [[nodiscard]] double precision() const { return goal_.error / 8; }

  /// Whether a knot there would be distinct from the span's ends in a file, and to OCCT.
  [[nodiscard]] bool has_room(Interval span, double knot) const {
    const double least = 1e-11 * (std::abs(range_.lower) + std::abs(range_.upper));
    return knot > span.lower + least && knot < span.upper - least;
  }

  /// The fit has to start and end where the guide does, which may be beside the feet there. So the feet near
  /// each end are shifted by that offset, less and less over the first few hundredths of the curve.
  const Foot& foot(double s) {
    const auto fade = [](double share) {  // To the power 32.
      for (int i = 0; i < 5; ++i) share *= share;
      return share;
    };
    const auto [slot, fresh] = known_.try_emplace(s);
    Foot& found = slot->second;
    if (!fresh) return found;
    if (s == range_.lower || s == range_.upper) return found = ends_[s == range_.upper ? 1 : 0];
    found = feet_->foot(s, precision());
    const double share = (s - range_.lower) / range_.width();
    const gp_XY at = found.at + end_offsets_[0] * fade(1 - share) + end_offsets_[1] * fade(share);
    found.miss = found.miss_at(at);
    found.at = at;
    return found;
  }

  /// By how much the goal is missed, if that is positive.
  double excess(double s, const gp_XY& at) {
    const Foot& wanted = foot(s);
    return wanted.miss_at(at).Magnitude() - std::max(wanted.miss.Magnitude() + goal_.error, goal_.enough);
  }

  /// Calls `visit(span, s)` for each sample until it returns false, and then goes on with the next span.
  /// Steps are powers of two, so that a halved span keeps its samples. Multiple knots leave more to
  /// determine.
  template <class Visit>
  void for_each_sample(const Visit& visit) {
    for (auto left = knots_.begin(), right = std::next(left); right != knots_.end(); left = right++) {
      const int freedom = left->second + right->second;
      const int steps = freedom <= 4 ? 4 : freedom <= degree_ + 2 ? 8 : 16;
      const Interval span = {left->first, right->first};
      for (int i = 0; i <= steps && visit(span, std::lerp(span.lower, span.upper, 1.0 * i / steps)); ++i)
        continue;
    }
  }

  [[nodiscard]] gp_XY on_chord(double s) const {
    return ends_[0].at + (ends_[1].at - ends_[0].at) * ((s - range_.lower) / range_.width());
  }

  bool is_straight() {
    bool straight = true;
    for_each_sample(
        [&](Interval /*span*/, double s) { return straight = straight && excess(s, on_chord(s)) <= 0; });
    return straight;
  }

  /// A rough place makes least squares ring in the spans around it. Those mend with it, so they are left out.
  std::vector<Interval> spans_that_miss(const Curve& fit) {
    constexpr std::ptrdiff_t kAround = 4;  // Spans, over which ringing falls about tenfold.
    constexpr double kOfWorst = 0.4;
    std::vector<Interval> spans;
    std::vector<double> excesses;
    for_each_sample([&](Interval span, double s) {
      if (spans.empty() || spans.back() != span) {
        spans.push_back(span);
        excesses.push_back(0);
      }
      const Point at = fit.point(s);
      excesses.back() = std::max(excesses.back(), excess(s, {at[0], at[1]}));
      return true;
    });
    std::vector<Interval> bad;
    for (std::ptrdiff_t i = 0; i < std::ssize(spans); ++i) {
      const double worst = *std::max_element(excesses.begin() + std::max<std::ptrdiff_t>(i - kAround, 0),
                                             excesses.begin() + std::min(i + kAround + 1, std::ssize(spans)));
      if (excesses[i] > 0 && excesses[i] >= kOfWorst * worst) bad.push_back(spans[i]);
    }
    return bad;
  }

  static Curve spline(int degree, std::vector<double> knots, const std::vector<gp_XY>& poles) {
    Curve::Data data = {.dimension = 2, .degree = degree, .knots = std::move(knots)};
    for (const gp_XY& pole : poles) data.poles.push_back({pole.X(), pole.Y(), 0});
    return Curve(std::move(data));
  }

  /// Fits the feet's offsets from the chord, so that a parameter line stays one to roundoff.
  std::optional<Curve> least_squares() {
    std::vector<double> flat;
    for (const auto& [knot, multiplicity] : knots_) flat.insert(flat.end(), multiplicity, knot);
    const NCollection_Array1<double> flat_view = array_of(flat);
    const int count = static_cast<int>(flat.size()) - degree_ - 1;
    math_Matrix normal(1, count, 1, 2 * degree_ + 1, 0.0);  // Its diagonal is column degree + 1.
    math_Matrix basis(1, 1, 1, degree_ + 1);
    std::vector<gp_XY> poles(count);
    for_each_sample([&](Interval span, double s) {
      if (s == span.upper) return false;
      int first = 0;
      BSplCLib::EvalBsplineBasis(0, degree_ + 1, flat_view, s, first, basis);
      const double* values = &basis(1, 1);
      const gp_XY offset = foot(s).at - on_chord(s);
      for (int i = 0; i <= degree_; ++i) {
        if (first + i == 1 || first + i == count) continue;
        poles[first + i - 1] += offset * values[i];
        double* row = &normal(first + i, degree_ + 1 - i);
        for (int j = 0; j <= degree_; ++j) row[j] += values[i] * values[j];
      }
      return true;
    });
    normal(1, degree_ + 1) = normal(count, degree_ + 1) = 1;  // The end poles stay on the chord.
    int pivot = 0;
    if (BSplCLib::FactorBandedMatrix(normal, degree_, degree_, pivot) != 0 ||
        BSplCLib::SolveBandedSystem(normal, degree_, degree_, 2, poles.front().ChangeCoord(1)) != 0)
      return {};
    for (int i = 0; i < count; ++i) {
      poles[i] += on_chord(std::accumulate(&flat[i + 1], &flat[i + 1] + degree_, 0.0) / degree_);
      if (!std::isfinite(poles[i].SquareModulus())) return {};
    }
    poles.front() = ends_[0].at;
    poles.back() = ends_[1].at;
    return spline(degree_, std::move(flat), poles);
  }

  double coordinate_at(double s, int coordinate) {
    const Foot& there = foot(s);
    return coordinate == 0 ? there.t : feet_->support().to_uv.Transformed(there.at).Coord(coordinate);
  }

  /// The roughest joint that the feet pass in a span, if it is alone or a kink.
  std::optional<Joint> joint_in(Interval span) {
    constexpr double kAtEnd = 1e-4;  // Of the span. A joint this close to a knot has been found before.
    if (!joints_) joints_ = joints_of(*feet_);
    std::optional<Joint> roughest;
    int count = 0;
    for (const int coordinate : {0, 1, 2}) {
      const auto [low, high] =
          std::minmax({coordinate_at(span.lower, coordinate), coordinate_at(span.upper, coordinate)});
      const double margin = std::max(kAtEnd * (high - low), 1e-9 * std::abs(high));
      const auto key = [](const Joint& joint) { return std::pair(joint.coordinate, joint.value); };
      auto joint = std::ranges::upper_bound(*joints_, std::pair(coordinate, low + margin), {}, key);
      for (; joint != joints_->end() && key(*joint) < std::pair(coordinate, high - margin);
           ++joint, ++count) {
        if (!roughest || joint->continuity < roughest->continuity) roughest = *joint;
      }
    }
    constexpr int kAlone = 2;  // The guide often has a knot where it crosses a knot line.
    return count <= kAlone ? roughest : std::nullopt;
  }

  /// By the Illinois variant of false position, which copes with a kink at the root.
  double place_of(const Joint& joint, Interval span) {
    constexpr int kSteps = 12;
    std::array<double, 2> s = {span.lower, span.upper};
    const auto off = [&](double at) { return coordinate_at(at, joint.coordinate) - joint.value; };
    std::array<double, 2> value = {off(s[0]), off(s[1])};
    for (int step = 0; step < kSteps && value[1] != 0 && std::abs(s[1] - s[0]) > 1e-9 * span.width();
         ++step) {
      const double next = std::lerp(s[0], s[1], value[0] / (value[0] - value[1]));
      const double there = off(next);
      if ((there < 0) == (value[1] < 0)) {
        value[0] /= 2;
      } else {
        s[0] = s[1];
        value[0] = value[1];
      }
      s[1] = next;
      value[1] = there;
    }
    return s[1];
  }

  /// As from one sheet of a folded surface to another. At an end they may be that fast, where its speed is
  /// zero.
  bool feet_jump_in(Interval span) {
    constexpr double kFaster = 1e3;  // Than on average.
    if (span.lower == range_.lower || span.upper == range_.upper) return false;
    const gp_XY middle = foot(std::lerp(range_.lower, range_.upper, 0.5)).at;
    const double mean =
        ((middle - ends_[0].at).Modulus() + (ends_[1].at - middle).Modulus()) / range_.width();
    return (foot(span.upper).at - foot(span.lower).at).Modulus() > kFaster * mean * span.width();
  }

  /// False if the span is too short.
  bool refine(Interval span) {
    if (const std::optional<Joint> joint = joint_in(span)) {
      if (const double s = place_of(*joint, span); has_room(span, s))
        return knots_.emplace(s, degree_ - joint->continuity).second;
    }
    const double middle = std::lerp(span.lower, span.upper, 0.5);
    return has_room(span, middle) && knots_.emplace(middle, 1).second;
  }

  const FootFinder* feet_;
  FitGoal goal_;
  Interval range_;
  std::array<Foot, 2> ends_;
  std::array<gp_XY, 2> end_offsets_;
  int degree_ = 0;
  std::map<double, int> knots_;  ///< With their multiplicities.
  std::unordered_map<double, Foot> known_;
  std::optional<std::vector<Joint>> joints_;  ///< By coordinate and value. Most fits never need them.
};

}  // namespace

Curve with_fewer_digits(const Curve& pcurve, const ParametrizedSurface& support, double error) {
  const SurfaceSpeed speed = support.speed(pcurve);
  Curve::Data data = pcurve.data();
  for (const int axis : {0, 1}) {
    const double scale = std::pow(10, std::ceil(std::log10(std::max(speed[axis] / error, 1.0))));
    const double end = data.poles.front()[axis];
    for (Point& pole : std::span(data.poles).subspan(1, data.poles.size() - 2)) {
      // A parameter line stays one.
      pole[axis] = std::abs(pole[axis] - end) * scale < 0.5 ? end : std::round(pole[axis] * scale) / scale;
    }
  }
  return Curve(std::move(data));
}

std::optional<Curve> fit_pcurve(const FootFinder& feet, FitGoal goal) { return PcurveFit(feet, goal).run(); }

}  // namespace reparam::occt
