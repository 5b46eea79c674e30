// What most tests include.
#pragma once

#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include "support/cases.hpp"
#include "support/oracle.hpp"
#include "support/promises.hpp"

namespace support {

inline constexpr double kPi = std::numbers::pi;

inline testing::AssertionResult says(const std::string& text, const std::string& part) {
  if (text.find(part) != std::string::npos) return testing::AssertionSuccess();
  return testing::AssertionFailure() << '"' << text << "\" does not say \"" << part << '"';
}

/// Whether the action throws an Error that says this.
inline testing::AssertionResult refuses(const std::function<void()>& action, const std::string& part) {
  return says(error_of(action), part);
}

inline double apart(const reparam::Point& a, const reparam::Point& b) {
  return std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
}

/// The largest of f at so many equal steps of a range, with its ends.
inline double largest(reparam::Interval range, int steps, const std::function<double(double)>& f) {
  double most = f(range.lower);
  for (int i = 1; i <= steps; ++i)
    most = static_cast<double>(oracle::worse(most, f(std::lerp(range.lower, range.upper, 1.0 * i / steps))));
  return most;
}

/// How much the velocity jumps at a parameter, over its size.
inline double velocity_jump(const reparam::Curve& curve, double before, double after) {
  const oracle::Spline spline(curve);
  return static_cast<double>(oracle::distance(spline.velocity(before, true), spline.velocity(after)) /
                             oracle::norm(spline.velocity(after)));
}

}  // namespace support
