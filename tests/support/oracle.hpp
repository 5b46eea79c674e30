// An independent check on the bounds: de Boor's algorithm, Horner's and Simpson's rules in long double. It
// reads a curve's data and shares no code with the library.
#pragma once

#include <array>
#include <vector>

#include "reparam/curve.hpp"

namespace oracle {

using Real = long double;
using Vector = std::array<Real, 3>;
using Homogeneous = std::array<Real, 4>;

Real distance(const Vector& a, const Vector& b);
Real norm(const Vector& a);
Real angle(const Vector& a, const Vector& b);

/// The larger, or NaN if either is, so that no check passes on a NaN.
Real worse(Real a, Real b);

class Spline {
 public:
  explicit Spline(const reparam::Curve& curve);

  [[nodiscard]] Real start() const { return breaks_.front(); }
  [[nodiscard]] Real end() const { return breaks_.back(); }
  [[nodiscard]] const std::vector<double>& breaks() const { return breaks_; }

  [[nodiscard]] Vector point(Real t) const;
  [[nodiscard]] Vector velocity(Real t, bool from_left = false) const;
  [[nodiscard]] Real length() const { return length(start(), end()); }
  [[nodiscard]] Real length(Real from, Real to) const;

  /// Rising parameters, so many to a span, and crowded towards its ends.
  [[nodiscard]] std::vector<double> samples(int per_span) const;

  /// The least and the greatest sampled speed, over the mean speed.
  [[nodiscard]] std::array<Real, 2> speed_range(int per_span = 24) const;

 private:
  /// The Bézier coefficients of a span and of its derivative, from its first pole and times their binomials.
  struct Span {
    Vector origin = {};
    Real size = 0;  ///< Of its poles.
    std::vector<Homogeneous> values = {};
    std::vector<Homogeneous> slopes = {};
  };
  struct Local {
    Vector offset = {};
    Vector velocity = {};
  };
  [[nodiscard]] std::size_t span(Real t, bool from_left) const;
  [[nodiscard]] Local evaluate(std::size_t k, Real t, bool with_velocity = true) const;
  [[nodiscard]] Real integrate(std::size_t k, Real from, Real to, Real slack, int depth) const;

  std::vector<Span> spans_;
  std::vector<double> breaks_;
};

}  // namespace oracle
