// The points become targets, an initial fit passes them with knots to spare, and thinning takes out the
// knots and inflections that it can. The search steers by its own figures; the distance is then measured on
// the result.
#include "points/lean_fit.hpp"

#include "curve/piecewise_bezier.hpp"
#include "points/initial_fit.hpp"
#include "points/point_distance.hpp"
#include "points/spacing.hpp"
#include "points/trial_thinning.hpp"

namespace reparam::detail {
namespace {

void tighten(std::span<TargetPoint> targets, const Vec& spot) {
  // Steps between targets: about two chords to each side. Wider or tighter would spend more poles, and less
  // would take more fits.
  constexpr double kReach = 6;
  constexpr double kFactor = 0.25;
  for (std::size_t i = 0; i < targets.size(); ++i) {
    const Vec& point = targets[i].point;
    const double step = std::max(norm(point - targets[i > 0 ? i - 1 : i].point),
                                 norm(point - targets[std::min(i + 1, targets.size() - 1)].point));
    if (norm(point - spot) < kReach * (step + targets[i].allowance)) targets[i].allowance *= kFactor;
  }
}

/// In the order of the points, and then 1 for a closed curve's return to the first.
std::vector<double> point_parameters(std::span<const TargetPoint> targets, std::size_t points) {
  std::vector<double> t(points + 1, 1.0);
  for (const TargetPoint& target : targets) {
    if (target.kind != TargetPoint::Kind::kGuide) t[target.number] = target.t;
  }
  return t;
}

/// Drops the guides in spans that hold enough points to settle them. Thinning only widens the spans.
void drop_idle_guides(const TrialSpline& spline, std::vector<TargetPoint>& targets, std::size_t points) {
  const double enough = 2 * (spline.degree + 1);  // Chords to a span: twice what would determine it alone.
  const std::vector<double> t = point_parameters(targets, points);
  std::size_t span = 0;
  std::erase_if(targets, [&](const TargetPoint& target) {
    span = spline.locate(target.t, span);
    return target.kind == TargetPoint::Kind::kGuide &&
           enough * (t[target.number + 1] - t[target.number]) < spline.span(span).width();
  });
}

class LeanFit {
 public:
  LeanFit(std::span<const Point> points, const PointOptions& options, std::span<const Point> tight_spots)
      : points_(points), options_(options), tight_spots_(tight_spots), origin_(to_vec(points.front())) {
    // Of the tolerance, for the errors' single precision and for joining the pieces between corners.
    constexpr double kSpare = 1e-6;
    for (const Point& point : points) {
      size_ = std::max(size_, norm(to_vec(point) - origin_));
      if (point[2] != origin_.z) dimension_ = 3;
    }
    // What the measured distance adds for roundoff, if the poles of a span lie within four times the size.
    margin_ = kUnderflow + roundoff(options.degree, 4 * size_) + 8 * kEpsilon * norm(origin_);
    tolerance_ = std::min((1 - kSpare) * options.tolerance - margin_, size_);
  }

  [[nodiscard]] std::optional<PointFit> fit() const {
    constexpr int kMaxLoosenings = 2;  // With more, the guides would hardly hold the curve.
    if (!(tolerance_ > margin_)) return {};
    std::optional<Attempt> best = attempt(false);
    const auto wasteful = [&] {
      return !best ||
             best->spline.distinct_poles() > std::max<std::size_t>(points_.size(), options_.degree + 1);
    };
    // Sparse or erratic points may come out with more poles than interpolation takes. So that is tried as a
    // start, and then the guides are followed less closely.
    if (wasteful() && std::ssize(points_) > options_.degree) {
      std::optional<Attempt> other = attempt(true);
      if (other && (!best || other->spline.spans() < best->spline.spans())) best = std::move(other);
    }
    if (!best) return {};
    for (int round = 0; round < kMaxLoosenings && wasteful(); ++round) {
      for (TargetPoint& target : best->targets)
        target.allowance *= target.kind == TargetPoint::Kind::kGuide ? 2 : 1;
      thin_knots(best->spline, best->targets, dimension_, tolerance_);
    }
    PointFit found = outcome(std::move(*best));
    if (!(found.distance <= options_.tolerance)) return {};
    return found;
  }

 private:
  struct Attempt {
    TrialSpline spline;
    std::vector<TargetPoint> targets;
  };

  [[nodiscard]] std::vector<double> fewest_breaks() const {
    const int spans = options_.closed ? std::max(options_.degree + 1, 3) : 1;
    std::vector<double> breaks(spans + 1);
    for (int j = 0; j <= spans; ++j) breaks[j] = 1.0 * j / spans;
    return breaks;
  }

  /// For as many poles as points.
  [[nodiscard]] std::vector<double> interpolating_breaks(std::span<const TargetPoint> targets) const {
    std::vector<double> t = point_parameters(targets, points_.size());
    if (options_.closed) return t;
    t.pop_back();
    const std::vector<double> knots =
        knots_for(t, points_.size(), options_.degree, KnotRule::kAveraged, false);
    return {knots.begin() + options_.degree, knots.end() - options_.degree};
  }

  [[nodiscard]] std::optional<Attempt> attempt(bool interpolating) const {
    std::vector<TargetPoint> targets =
        targets_for(points_, options_.closed, options_.degree, tolerance_, size_);
    for (const Point& spot : tight_spots_) tighten(targets, to_vec(spot) - origin_);
    std::optional<TrialSpline> spline =
        initial_fit(targets, options_.degree, options_.closed, tolerance_,
                    interpolating ? interpolating_breaks(targets) : fewest_breaks());
    if (!spline) return {};
    drop_idle_guides(*spline, targets, points_.size());
    thin_knots(*spline, targets, dimension_, tolerance_);
    return Attempt{std::move(*spline), std::move(targets)};
  }

  [[nodiscard]] PointFit outcome(Attempt best) const {
    Curve::Data data = {options_.dimension, options_.degree, std::move(best.spline.knots)};
    for (const Vec& pole : best.spline.poles) data.poles.push_back(to_point(origin_ + pole));
    if (!options_.closed) {
      data.poles.front() = points_.front();
      data.poles.back() = points_.back();
    }
    PointFit found = {Curve(std::move(data)), point_parameters(best.targets, points_.size())};
    found.parameters.pop_back();
    measure_distances(points_, found.parameters, found);
    return found;
  }

  std::span<const Point> points_;
  PointOptions options_;
  std::span<const Point> tight_spots_;
  Vec origin_;
  double size_ = 0;
  int dimension_ = 2;  ///< Of the offsets from the origin.
  double margin_;
  double tolerance_;  ///< What the search may use.
};

}  // namespace

std::optional<PointFit> lean_fit(std::span<const Point> points, const PointOptions& options,
                                 std::span<const Point> tight_spots) {
  return LeanFit(points, options, tight_spots).fit();
}

}  // namespace reparam::detail
