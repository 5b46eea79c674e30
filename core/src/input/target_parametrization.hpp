// The parameter s that is wanted at each parameter t of the input, such as its arc length, as a function that
// can be evaluated point by point. It does not fall. Methods aim at it; no proof rests on it.
#pragma once

#include "input/measured_curve.hpp"

namespace reparam::detail {

class TargetParametrization {
 public:
  virtual ~TargetParametrization() = default;

  /// Rising values of t from end to end, between which the slope changes little. Every jump of it is among
  /// them.
  [[nodiscard]] virtual std::vector<double> grid() const = 0;

  [[nodiscard]] virtual double value(double t) const = 0;
  /// ds/dt. At a jump, `from_left` picks the side.
  [[nodiscard]] virtual double slope(double t, bool from_left) const = 0;

  /// How far off a map is that passes through (t, s) with dt/ds = `rate`, in units of the tolerance. It
  /// steers only.
  [[nodiscard]] virtual double error(double t, double s, double rate, bool from_left) const = 0;

  /// Whether no map can mend that error on this range, however it is split.
  [[nodiscard]] virtual bool hopeless(Interval /*t*/, Interval /*s*/) const { return false; }

  [[nodiscard]] double inverse(double s, Interval bracket) const;
};

/// Arc length, stretched over a given range.
class ArcLengthParametrization final : public TargetParametrization {
 public:
  ArcLengthParametrization(const MeasuredCurve& input, Interval range, std::vector<double> zero_speeds);

  [[nodiscard]] std::vector<double> grid() const override;
  [[nodiscard]] double value(double t) const override;
  [[nodiscard]] double slope(double t, bool from_left) const override;
  [[nodiscard]] double error(double t, double s, double rate, bool from_left) const override;
  [[nodiscard]] bool hopeless(Interval t, Interval s) const override;

 private:
  const MeasuredCurve* input_;
  Interval range_;
  std::vector<double> zero_speeds_;
};

/// Rising parameters from one end of the range to the other, dense where the velocity changes quickly.
std::vector<double> seeds(const MeasuredCurve& input, Interval range);

}  // namespace reparam::detail
