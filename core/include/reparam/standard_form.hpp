// Rational curves in any form, as NURBS with positive weights.
#pragma once

#include <string>
#include <vector>

#include "reparam/curve.hpp"

namespace reparam {

/// numerator(t) / denominator(t), with t in the domain. The degrees of the two may differ.
struct Rational {
  enum class Basis {
    kPower,      ///< Coefficients of 1, t, t^2 and so on.
    kBernstein,  ///< Coefficients of the Bernstein polynomials on the domain.
  };

  int dimension = 3;
  Basis basis = Basis::kPower;
  std::vector<Point> numerator = {};
  std::vector<double> denominator = {};
  Interval domain = {0, 1};
};

struct StandardForm {
  /// The same function of the same parameter.
  Curve curve;
  /// The parameters at which it had to be split.
  std::vector<double> cuts = {};
  /// Where the numerator and the denominator had a common root, which was cancelled.
  std::vector<double> cancelled = {};
  /// A bound on the distance from the input at equal parameters. NaN if a root was cancelled: within
  /// roundoff, that may have been a pole with a tiny residue.
  double deviation = 0;
};

/// Throws Error if the curve has a true pole, saying where.
[[nodiscard]] REPARAM_API StandardForm standardize(const Rational& rational);

/// The same for a NURBS whose weights may be zero or negative. Its point is the sum of w P N over the sum of
/// w N.
[[nodiscard]] REPARAM_API StandardForm standardize(const Curve::Data& nurbs);

}  // namespace reparam
