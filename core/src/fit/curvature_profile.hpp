// What a fair refit has to know about the curvature of its input: how large it gets, where it is zero, and
// where a smooth result cannot follow it. All of it comes from samples.
//
// At a "joint" the input's curvature jumps, or it has a kink that is too flat to be a corner. A C2 result has
// to "blend" there, over a length that the shape tolerance limits.
#pragma once

#include <optional>

#include "input/measured_curve.hpp"
#include "measure/curvature.hpp"

namespace reparam::detail {

/// A joint whose blend is short beside the stretches around it. One fit across it would ring, so the two
/// sides are fitted apart and the joint is rounded afterwards.
struct Blend {
  Joint joint;  ///< Its two tangents are equal, unless it is a kink.
  bool kink;
  double width;  ///< The standard deviation of the blend along the curve.
  /// For a kink between two lines, how far it may be moved outwards first, to make room for twice that width.
  double lift = 0;

  /// About the curvature that it adds.
  [[nodiscard]] double peak() const { return 0.4 * joint.turn() / (lift > 0 ? 2 * width : width); }
};

/// How far the curvature of a fit may be from the input's at one point.
struct CurvatureAllowance {
  double error = kInfinity;
  /// How far the comb may rise where the input's does not, and fall.
  double rise = kInfinity;
  double fall = kInfinity;
};

class CurvatureProfile {
 public:
  /// The input must outlive the profile.
  CurvatureProfile(const MeasuredCurve& input, const Singularities& singularities);

  /// The input's largest curvature, or a least value for a curve that is all but straight.
  [[nodiscard]] double largest() const { return largest_; }
  /// Of the input's plane, or zero.
  [[nodiscard]] const Vec& normal() const { return normal_; }
  [[nodiscard]] const std::vector<Blend>& blends() const { return blends_; }

  /// The curvature at the start (0) or the end (1), unless the input has none to speak of there.
  [[nodiscard]] const std::optional<Vec>& at_end(int which) const { return ends_.at(which); }

  /// These two take a sample of span i at t.
  [[nodiscard]] CurvatureAllowance allowance(std::size_t i, double t, const CurvatureSample& sample) const;
  /// Whether the curvature tolerance holds there.
  [[nodiscard]] bool continuous(std::size_t i, double t, const CurvatureSample& sample) const;

  /// Whether t is near a stop or a fold, where neither tangents nor curvature are to be compared.
  [[nodiscard]] bool singular(double t) const { return zone(t).slack == kInfinity; }

 private:
  /// A range of t around joints or singular points.
  struct Zone {
    Interval t;
    double slack = 0;  ///< What is added to the allowed error.
    bool may_rise = false;
    bool may_fall = false;
    bool kinked = false;
    bool blended = false;
  };
  struct Span {
    double length = 0;
    bool straight = true;
    bool sliver = false;  ///< Too short for its curvature to count.
  };
  struct Step;

  void survey();
  void mark_slivers();
  [[nodiscard]] bool is_line(std::size_t i) const;
  [[nodiscard]] std::vector<Step> steps(const Singularities& singularities) const;
  void add_blend(std::span<const Step> steps, std::size_t k, std::vector<Zone>& zones);
  void overlay(const std::vector<Zone>& zones);
  [[nodiscard]] Zone zone(double t) const;
  [[nodiscard]] bool measurable(const CurvatureSample& sample) const;
  [[nodiscard]] bool followable(const CurvatureSample& sample) const;
  [[nodiscard]] Interval around(Interval along, double radius) const;

  const MeasuredCurve* input_;
  double flattest_;
  double tightest_;
  double largest_;
  Vec normal_ = {};
  std::vector<Span> spans_;
  std::vector<Zone> zones_;  ///< Sorted and disjoint.
  std::vector<Blend> blends_;
  std::array<std::optional<Vec>, 2> ends_;
};

}  // namespace reparam::detail
