// Knots as files list them: distinct values with multiplicities.
#pragma once

#include <NCollection_Array1.hxx>
#include "reparam/curve.hpp"

namespace reparam::occt {

struct DistinctKnots {
  std::vector<double> values;
  std::vector<int> multiplicities;
};

DistinctKnots distinct(const std::vector<double>& knots);

/// The inner knots at which the derivative may jump.
std::vector<double> c0_knots(const Curve& curve);

/// Completes the data with these knots. If `periodic`, knots and poles are those of one period, as OCCT keeps
/// them. Throws Error if the outcome is no curve.
Curve curve_with_knots(Curve::Data data, const std::vector<double>& knots,
                       const std::vector<double>& multiplicities, bool periodic);

/// The same curve over another domain. If that runs backwards, so does the curve, over the same values.
Curve rescaled(const Curve& curve, double from, double to);

/// OCCT's view of the values, which must outlive it.
template <class Values, class T = typename Values::value_type>
NCollection_Array1<T> array_of(const Values& values) {
  return NCollection_Array1<T>(values.front(), 1, static_cast<int>(values.size()));
}

}  // namespace reparam::occt
