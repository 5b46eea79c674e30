// Curves for tests: those in tests/data, and some with closed forms.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "reparam/curve.hpp"

namespace support {

struct Case {
  std::string name;
  reparam::Curve curve;
  double length;  ///< The reference, or zero.
};

/// Those of a file in tests/data, named without its extension.
std::vector<Case> cases(const std::string& file);
reparam::Curve hard_curve(const std::string& name);

/// A clamped polynomial or rational curve with one span on [0, 1]. It is plane if every z is zero.
reparam::Curve bezier(const std::vector<reparam::Point>& poles, const std::vector<double>& weights = {});
reparam::Curve scalar(const std::vector<double>& values, const std::vector<double>& weights = {});
reparam::Curve polyline(const std::vector<reparam::Point>& corners);

/// An exact arc about the z axis, at the height z, from one angle to another.
reparam::Curve arc(double radius, double from, double to, double z = 0);
reparam::Curve moved(const reparam::Curve& curve, const reparam::Point& by, double scale = 1);
reparam::Curve with_weights_times(const reparam::Curve& curve, double factor);
reparam::Curve with_knots_moved(const reparam::Curve& curve, double by, double scale = 1);

/// The same curve with a knot more at each of these parameters.
reparam::Curve refined(const reparam::Curve& curve, const std::vector<double>& places);

/// The most often that an inner knot is repeated, or 0.
int largest_multiplicity(const reparam::Curve& curve);

/// The message of the reparam::Error that the action throws, or "no error".
std::string error_of(const std::function<void()>& action);

}  // namespace support
