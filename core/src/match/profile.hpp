// A section that is a curve, measured and ready to be turned and started elsewhere.
#pragma once

#include <memory>

#include "input/measured_curve.hpp"
#include "reparam/match.hpp"

namespace reparam::detail {

inline constexpr int kNoPin = -1;
/// Shares of the length that differ by less are the same but for roundoff.
inline constexpr double kSameShare = 1e-12;

/// No pin moves further than this share of the length to reach a corner, however small the section.
inline constexpr double kLongestSnap = 0.01;

/// A point that has to correspond between the sections: a corner, a pin, or both. By arc length and closest
/// points, the end of a line or an arc counts as a corner.
struct FeaturePoint {
  double share;  ///< Of the length.
  bool corner;
  double t;
  int pin = kNoPin;   ///< Its index among the section's pins.
  double turn = 0;    ///< Of the tangent, in radians.
  double reward = 0;  ///< For pairing it.

  [[nodiscard]] bool pinned() const { return pin != kNoPin; }
};

class Profile {
 public:
  /// A gap that is small beside the tolerance is closed. A pin within `snap` of a corner is at that corner.
  /// Without a `snap`, the pins are the user's, and one that lies beside a corner means it.
  Profile(const Section& section, const MatchOptions& options, double snap = 0);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const Curve& curve() const { return *curve_; }
  [[nodiscard]] const MeasuredCurve& measured() const { return *measured_; }
  [[nodiscard]] const Singularities& singularities() const { return singularities_; }
  [[nodiscard]] bool closed() const { return closed_; }
  [[nodiscard]] bool reversed() const { return reversed_; }
  [[nodiscard]] double slack() const { return slack_; }

  [[nodiscard]] double share(double t) const {
    return std::min(1.0, measured_->lengths().at(t) / measured_->length().value);
  }
  [[nodiscard]] double parameter(double share) const {
    return measured_->lengths().parameter_at(share * measured_->length().value);
  }
  [[nodiscard]] Vec point(double t) const { return measured_->path().jet(t).point; }

  /// Like `parameter`, but exactly at a corner or an end if one is there.
  [[nodiscard]] double place(double share) const;

  /// So many points and one more, at equal steps of the length.
  [[nodiscard]] std::vector<Vec> outline(int steps) const;

  /// Rising. The seam of a closed curve counts, with the share 0, if it is a corner or a pin.
  [[nodiscard]] std::vector<FeaturePoint> feature_points() const;

  /// Where the curve reaches furthest in a direction: the middle of a side, if that is flat.
  [[nodiscard]] double extreme(const Vec& direction) const;

  void reverse();
  void start_at(double t);
  /// Takes so much from the tolerance of the fit, for a change that follows it.
  void reserve(double distance);

 private:
  /// The corner or the end that a pin with this foot point, so far off the curve, is meant for; or that foot.
  [[nodiscard]] Vec corner_beside(const Vec& foot, double miss) const;
  void measure(Curve curve);
  /// Makes a fold of a tiny overshoot at that end, so that the fit leaves it out.
  void drop_hook(bool at_end);

  std::string name_;
  Options options_;
  std::vector<Vec> pins_;
  double slack_;
  double snap_;
  bool with_joints_;
  bool closed_ = false;
  bool reversed_ = false;
  std::unique_ptr<Curve> curve_;
  std::unique_ptr<MeasuredCurve> measured_;
  Singularities singularities_;
};

/// The parameter of the curve's nearest point. It tries every valley, as the two sides of an airfoil may be
/// closer to each other than samples along them.
double nearest_parameter(const MeasuredCurve& input, const Vec& point);

/// With 0 for a coordinate that is only roundoff.
Point for_message(const Vec& point);

}  // namespace reparam::detail
