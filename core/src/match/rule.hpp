// A way to match. It turns the profiles alike, moves their seams, and gives each a target parametrization
// from 0 to 1.
#pragma once

#include <functional>

#include "input/target_parametrization.hpp"
#include "match/profile.hpp"

namespace reparam::detail {

/// A target parametrization whose error is how far a point is from where it should be, along the curve.
class ProfileParametrization : public TargetParametrization {
 public:
  explicit ProfileParametrization(const Profile& profile) : profile_(&profile) {}

  [[nodiscard]] const Profile& profile() const { return *profile_; }
  [[nodiscard]] std::vector<double> grid() const override {
    return seeds(profile_->measured(), profile_->curve().domain());
  }
  [[nodiscard]] double error(double t, double s, double /*rate*/, bool /*from_left*/) const override {
    return std::abs(value(t) - s) * profile_->measured().length().value /
           profile_->measured().options().tolerance;
  }

 private:
  const Profile* profile_;
};

/// The parameters at which some profile has a corner, with the ends.
struct Cuts {
  std::vector<double> s;                    ///< From 0 to 1.
  std::vector<std::vector<double>> t = {};  ///< On each profile.
};

/// Stretches of a profile that are to be one point, where its neighbours have a side. The fit takes them as
/// tiny pieces beside that point, and they are drawn together afterwards.
struct Taper {
  std::size_t profile;
  std::size_t first;  ///< Indices of cuts.
  std::size_t last;
  Vec point;
};

/// What a rule has decided: the parameter that each profile is to get.
struct Plan {
  std::vector<std::unique_ptr<ProfileParametrization>> parametrizations = {};
  std::vector<double> pins = {};
  /// Whether each profile has constant speed between the corners.
  bool even = false;
  /// Proves `Matching::mismatch` for results on these parameters.
  std::function<double(std::span<const Curve>)> mismatch = {};
  /// More than this is a miss: the tolerance cannot account for it.
  double fair_mismatch = kInfinity;
  /// The corners, if the rule has placed them itself.
  std::optional<Cuts> cuts = {};
  std::vector<Taper> tapers = {};
  std::vector<int> pin_numbers = {};
};

/// How feature points are to be paired.
struct FeatureRules {
  bool closest = false;
  /// Whether a side may taper to a point of the first or the last profile. That is for ruled surfaces: OCCT's
  /// Boolean check often takes the tip of a curved sliver for a self-intersection.
  bool tapers = false;
  bool keep_directions = false;
  bool numbered_pins = false;
  double snap = 0;                              ///< A pin this near a corner is at it.
  std::span<const std::string> pin_names = {};  ///< Of numbered pins, for a message.
  /// The ways in which the loft runs at its two ends, or zero. They tell a U-bend from a step sideways.
  std::array<Vec, 2> end_directions = {};
};

// The profiles are all open or all closed, and must outlive the plan.
Plan plan_by_feature_points(std::span<Profile> profiles, FeatureRules rules);
Plan plan_by_axis(std::span<Profile> profiles, const Vec& axis);
Plan plan_radially(std::span<Profile> profiles, const std::optional<Point>& centre);

/// How well two outlines lie along each other: the mean squared ruling, less that between their centroids.
/// The second is run from `start`, a share of its length, and backwards if `step` is -1.
double twist(const std::vector<Vec>& first, const std::vector<Vec>& second, double start, int step);

/// Points that stand for a section when sections are aligned, which takes time with their square. The number
/// divides by 3, 4, 6 and 8, so the corners of regular polygons are among them.
inline constexpr int kOutlineSteps = 192;

}  // namespace reparam::detail
