// What rests on arithmetic wider than a double. tests/windows.sh runs these without a wide long double.
#include <gtest/gtest.h>

#include <boost/multiprecision/cpp_int.hpp>

#include "algebra/bernstein.hpp"

namespace reparam {
namespace {

using Integer = boost::multiprecision::int256_t;

TEST(Extended, BinomialsAreOffByLessThanAUnitInTheLastPlace) {
  for (int n = 0; n < detail::kMaxOrder; ++n) {
    Integer exact = 1;
    for (int k = 0; k <= n; ++k) {
      const double value = detail::binomials(n)[k];
      const Integer error = abs(Integer(value) - exact);
      ASSERT_LT(static_cast<double>(error), value - std::nextafter(value, 0)) << n << " choose " << k;
      exact = exact * (n - k) / (k + 1);
    }
  }
}

// The line x = t, with the degree 16 and so with the poles i / 16. Its part from a to b has the poles
// a + (b - a) i / 16, which are doubles here. In doubles, the 16 levels of knot insertion would miss them.
TEST(Extended, APartOfACurveIsOffByOneRounding) {
  constexpr int kDegree = 16;
  constexpr double kEnd = 3;  // No power of two, so that every share is rounded.
  Curve::Data line = {.dimension = 1, .degree = kDegree};
  line.knots.assign(kDegree + 1, 0);
  line.knots.insert(line.knots.end(), kDegree + 1, kEnd);
  for (int i = 0; i <= kDegree; ++i) line.poles.push_back({kEnd * i / kDegree, 0, 0});
  const Interval range = {0.625, 2.75};
  const Curve part = Curve(line).segment(range);
  for (int i = 0; i <= kDegree; ++i) EXPECT_EQ(part.poles()[i][0], range.lower + range.width() * i / kDegree);
}

TEST(Extended, APartKeepsThePolesThatItDoesNotChange) {
  Curve::Data data = {.dimension = 2, .degree = 1, .knots = {0}};
  for (int i = 0; i < 200; ++i) {
    data.knots.push_back(i);
    data.poles.push_back({0.1 * i, 1 / (i + 3.0), 0});
    data.weights.push_back(1 + i / 7.0);
  }
  data.knots.push_back(data.knots.back());
  const Curve curve(data);
  EXPECT_TRUE(curve.segment(curve.domain()) == curve);
}

}  // namespace
}  // namespace reparam
