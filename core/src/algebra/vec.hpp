// Four numbers that hold a vector (w = 0) or a homogeneous point (w P, w). Products and norms ignore w.
#pragma once

#include <cmath>
#include <limits>

#include "reparam/curve.hpp"

namespace reparam::detail {

inline constexpr double kEpsilon = std::numeric_limits<double>::epsilon();
inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

/// The value of a figure that was not measured.
inline constexpr double kUnmeasured = std::numeric_limits<double>::quiet_NaN();

/// The margin for underflow in a length. Below it the squares of coordinates, times weights, lose their
/// relative precision; what they are then off by is smaller than this by far.
inline constexpr double kUnderflow = 1e-100;

/// The larger of two upper bounds. One that is not a number bounds nothing, so the result is then infinite;
/// `std::max` would drop it.
inline double weaker(double a, double b) { return a >= b ? a : b > a ? b : kInfinity; }

template <class Real>
struct BasicVec {
  Real x, y, z, w;

  friend BasicVec operator+(const BasicVec& a, const BasicVec& b) {
    return {a.x + b.x, a.y + b.y, a.z + b.z, a.w + b.w};
  }
  friend BasicVec operator-(const BasicVec& a, const BasicVec& b) {
    return {a.x - b.x, a.y - b.y, a.z - b.z, a.w - b.w};
  }
  friend BasicVec operator*(Real k, const BasicVec& a) { return {k * a.x, k * a.y, k * a.z, k * a.w}; }
  BasicVec operator-() const { return {-x, -y, -z, -w}; }
  BasicVec& operator+=(const BasicVec& b) { return *this = *this + b; }
  BasicVec& operator-=(const BasicVec& b) { return *this = *this - b; }
};

using Vec = BasicVec<double>;

inline double dot(const Vec& a, const Vec& b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
inline double norm(const Vec& a) { return std::sqrt(dot(a, a)); }

inline Vec cross(const Vec& a, const Vec& b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x, 0};
}

/// The zero vector stays zero.
inline Vec unit(const Vec& a) {
  const double length = norm(a);
  return length > 0 ? (1 / length) * a : a;
}

inline double angle(const Vec& a, const Vec& b) { return std::atan2(norm(cross(a, b)), dot(a, b)); }

inline Vec to_vec(const Point& p) { return {p[0], p[1], p[2], 0}; }
inline Point to_point(const Vec& v) { return {v.x, v.y, v.z}; }

inline Vec homogeneous(const Vec& p, double weight) { return weight * Vec{p.x, p.y, p.z, 1}; }
inline Vec cartesian(const Vec& h) { return (1 / h.w) * Vec{h.x, h.y, h.z, 0}; }

/// The homogeneous point h moved by a vector.
inline Vec translated(const Vec& h, const Vec& by) { return h + h.w * by; }

}  // namespace reparam::detail
