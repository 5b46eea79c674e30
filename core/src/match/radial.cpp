// Matching by the angle about a centre (Bloomenthal and Cohen, section 6.2). Each section has a frame in its
// own plane, which is carried from its neighbour's by the least rotation.
#include <numbers>

#include "match/rule.hpp"
#include "proof/angle.hpp"
#include "say.hpp"

namespace reparam::detail {
namespace {

constexpr double kTurn = 2 * std::numbers::pi;

/// The normal makes the curve run anticlockwise about the centre.
PolarFrame frame_of(const Profile& profile, const std::optional<Point>& given) {
  const std::vector<Vec> points = profile.outline(4 * kOutlineSteps);
  const auto area_about = [&](const Vec& apex) {
    Vec area{};
    for (std::size_t i = 1; i < points.size(); ++i) area += cross(points[i - 1] - apex, points[i] - apex);
    return area;
  };
  const Vec area = area_about(points.front());
  const double length = profile.measured().length().value;
  // So small an area may be the roundoff of a straight section, and gives no normal.
  if (norm(area) < 1e-9 * length * length) {
    if (!given || norm(area_about(to_vec(*given))) < 1e-9 * length * length) {
      throw Error(
          say("needs-centre", profile.name(), for_message(profile.point(profile.curve().domain().lower))));
    }
    return {to_vec(*given), unit(area_about(to_vec(*given)))};
  }
  Vec centre = points.front();
  for (std::size_t i = 1; i < points.size(); ++i) {
    const Vec a = points[i - 1] - points.front();
    const Vec b = points[i] - points.front();
    centre += (dot(cross(a, b), area) / (3 * dot(area, area))) * (a + b);
  }
  if (given) centre = to_vec(*given) - dot(to_vec(*given) - centre, unit(area)) * unit(area);
  return {centre, std::copysign(1, dot(area_about(centre), area)) * unit(area)};
}

class RadialParametrization final : public ProfileParametrization {
 public:
  /// Throws Error unless the angle rises all along.
  RadialParametrization(const Profile& profile, const PolarFrame& frame)
      : ProfileParametrization(profile), frame_(frame) {
    // Samples to a step of the grid. A retreat of the angle between two shows only in the mismatch.
    constexpr int kSteps = 8;
    const std::vector<double> cells = ProfileParametrization::grid();
    add(cells.front(), 0);
    for (std::size_t i = 1; i < cells.size(); ++i) {
      for (int k = 1; k <= kSteps; ++k) add(std::lerp(cells[i - 1], cells[i], 1.0 * k / kSteps), 0);
    }
    if (profile.closed() ? std::abs(sweep() - kTurn) > 1 : !(sweep() > 0)) throw misfit(cells.front());
  }

  [[nodiscard]] double sweep() const { return angles_.back() - angles_.front(); }
  [[nodiscard]] double first_angle() const { return angles_.front(); }

  [[nodiscard]] double value(double t) const override {
    const std::size_t i =
        std::partition_point(places_.begin() + 1, places_.end(), [t](double place) { return place <= t; }) -
        places_.begin() - 1;
    return t >= places_.back()
               ? 1
               : (std::clamp(angle_near(t, angles_[i]), angles_[i], angles_[i + 1]) - angles_.front()) /
                     sweep();
  }

  [[nodiscard]] double slope(double t, bool from_left) const override {
    return std::max(0.0, rate(t, from_left)) / sweep();
  }

 private:
  [[nodiscard]] Error misfit(double t) const {
    return Error(say("not-star-shaped", profile().name(), for_message(frame_.centre),
                     for_message(profile().point(t))));
  }

  [[nodiscard]] double angle_near(double t, double near) const {
    const Vec point = frame_.flat(profile().measured().path().jet(t, frame_.centre).point);
    return near + std::remainder(std::atan2(point.y, point.x) - near, kTurn);
  }

  [[nodiscard]] double rate(double t, bool from_left) const {
    const PiecewiseBezier& path = profile().measured().path();
    const Jet jet = path.jet(path.locate(t, from_left), t, frame_.centre);
    const Vec point = frame_.flat(jet.point);
    return cross(point, frame_.flat(jet.velocity)).z / dot(point, point);
  }

  void add(double t, int depth) {
    // An angle that still jumps after so many halvings passes through the centre.
    constexpr int kMaxDepth = 30;
    // Radians between samples: far under the half turn at which whole turns would be miscounted.
    constexpr double kStep = 0.5;
    const double angle = angle_near(t, angles_.empty() ? 0 : angles_.back());
    if (!angles_.empty() && std::abs(angle - angles_.back()) > kStep) {
      if (depth == kMaxDepth) throw misfit(t);
      add((places_.back() + t) / 2, depth + 1);
      return add(t, depth + 1);
    }
    // A retreat that is smaller than the tolerance is noise. The angle then waits.
    const double tolerance = profile().measured().options().tolerance;
    if (angles_.empty() || angle > angles_.back() + 1e-12) ahead_ = profile().point(t);
    if (norm(profile().point(t) - ahead_) > tolerance) throw misfit(t);
    places_.push_back(t);
    angles_.push_back(angles_.empty() ? angle : std::max(angle, angles_.back()));
  }

  PolarFrame frame_;
  Vec ahead_{};  ///< The last point at which the angle rose.
  std::vector<double> places_;
  std::vector<double> angles_;
};

}  // namespace

Plan plan_radially(std::span<Profile> profiles, const std::optional<Point>& centre) {
  std::vector<PolarFrame> frames;
  Plan plan;
  for (Profile& profile : profiles) {
    PolarFrame frame = frame_of(profile, centre);
    if (frames.empty()) {
      if (const std::vector<FeaturePoint> feature_points = profile.feature_points();
          profile.closed() && !feature_points.empty())
        profile.start_at(feature_points.front().t);
      const Vec start = profile.point(profile.curve().domain().lower) - frame.centre;
      frame.ray = unit(start - dot(start, frame.normal) * frame.normal);
    } else {
      const PolarFrame& before = frames.back();
      if (dot(frame.normal, before.normal) < 0) {
        frame.normal = -frame.normal;
        profile.reverse();
      }
      frame.ray = unit(before.ray - (dot(before.ray, frame.normal) / (1 + dot(before.normal, frame.normal))) *
                                        (before.normal + frame.normal));
      const RadialParametrization unmoved(profile, frame);
      const double share = -unmoved.first_angle() / kTurn;
      double seam = unmoved.inverse(share - std::floor(share), profile.curve().domain());
      for (const FeaturePoint& feature : profile.feature_points())
        seam =
            norm(profile.point(feature.t) - profile.point(seam)) < profile.measured().options().tolerance / 8
                ? feature.t
                : seam;
      if (profile.closed()) profile.start_at(seam);
    }
    frames.push_back(frame);
    plan.parametrizations.push_back(std::make_unique<RadialParametrization>(profile, frame));
  }
  if (profiles.front().closed()) {
    constexpr double kSlack =
        10;  // Two sections, each off across and along itself, and the slack of the hull.
    double nearest = kInfinity;
    for (std::size_t k = 0; k < profiles.size(); ++k) {
      for (const Vec& point : profiles[k].outline(kOutlineSteps))
        nearest = std::min(nearest, norm(frames[k].flat(point - frames[k].centre)));
    }
    plan.fair_mismatch = kSlack * profiles.front().measured().options().tolerance / nearest;
  }
  plan.mismatch = [frames](std::span<const Curve> results) {
    double worst = 0;
    for (std::size_t k = 1; k < results.size(); ++k)
      worst = weaker(worst, largest_angle(PiecewiseBezier(results[k - 1]), frames[k - 1],
                                          PiecewiseBezier(results[k]), frames[k]));
    return worst;
  };
  return plan;
}

}  // namespace reparam::detail
