// Which feature points of two neighbouring sections correspond.
//
// A pairing keeps their order, and between pairs it is linear in the length. Its distortion is the mean
// squared difference of the paired points and of their unit tangents, with both sections centred and scaled
// to one size. Each pair earns a reward, by how marked its feature points are, and the pairing with the least
// distortion less rewards is taken. So sharp corners pair up even at some twist, and a faint kink does not.
//
// If a pairing makes two closed sections alike but for a twist, that twist is taken to be meant, and hardly
// counts as distortion. So the long sides of a twisted bar pair with each other.
#pragma once

#include <span>
#include <vector>

#include "match/profile.hpp"

namespace reparam::detail {

/// A section as a polygon with equal sides, centred and of unit size. Shares of the length wrap around.
class Outline {
 public:
  /// The last point is the section's end.
  explicit Outline(std::vector<Vec> points);

  [[nodiscard]] Vec point(double share) const;
  [[nodiscard]] Vec tangent(double share) const;
  [[nodiscard]] const Vec& centre() const { return centre_; }
  /// The vector area, of the outline at unit size.
  [[nodiscard]] const Vec& area() const { return area_; }

  /// Turns it about an axis through its centre, of unit length.
  void turn(const Vec& axis, double angle);

 private:
  std::vector<Vec> points_;
  std::vector<Vec> tangents_;
  Vec centre_{};
  Vec area_{};
};

/// A section to be paired. The shares of its feature points rise by at most 1. An open section has one at its
/// start, which stands for both ends.
struct Side {
  Outline outline;
  std::vector<FeaturePoint> features;
};

inline constexpr int kAdded = -1;

/// Two points that correspond.
struct PointPair {
  std::array<double, 2> shares;
  std::array<int, 2> features;  ///< Indices, or kAdded.
};

struct FeaturePairing {
  double cost = kInfinity;  ///< Infinite if the pins cannot be paired.
  /// A link for each feature point or pair, once round from the first side's first one. Shares do not fall.
  std::vector<PointPair> links = {};
  /// If the sides are alike: the angle from the first to the second, about its vector area. Otherwise 0.
  double twist = 0;
};

struct PairingRules {
  bool closed = false;
  bool numbered_pins = false;  ///< A pin pairs only with the one of its number.
  /// For each side, whether one of its corners may pair with a whole short side of the other.
  std::array<bool, 2> tapers = {};
  /// Of the pairings of like sections, the one with the twist nearest to this is taken.
  double expected_twist = 0;
};

/// The first side has at least one feature point.
FeaturePairing pair_features(const Side& first, const Side& second, const PairingRules& rules);

/// What it is worth to pair a feature point, in units of the distortion. One that turns by no more than the
/// corner angle, which is in degrees, is the joint of a line or an arc.
double reward_for(double turn, double corner_angle);

}  // namespace reparam::detail
