#include "pcurves/lag.hpp"

#include <gtest/gtest.h>

#include <Geom2dAPI_ProjectPointOnCurve.hxx>
#include <Geom2d_BSplineCurve.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <cmath>
#include <random>

#include "reparam/occt/curves.hpp"

namespace reparam::occt {
namespace {

constexpr double kRadius = 10;
constexpr double kTolerance = 1e-4;

struct NearCylinder {
  Handle(Geom_Curve) curve;
  EdgeOnFace face;
};

/// A bent pcurve, and a spline through points that are off its trace by about `gap`.
NearCylinder random_edge(unsigned seed, double gap) {
  constexpr int kPoles = 9;
  std::mt19937 engine(seed);
  const auto unit = [&] { return 2.0 * engine() / std::mt19937::max() - 1; };
  const Curve pcurve({2, 2, {0, 0, 0, 1, 1, 1}, {{0, 0, 0}, {2e-4 * unit(), 3 + unit(), 0}, {1e-4, 8, 0}}});
  Curve::Data data = {.dimension = 3, .degree = kPoles - 1};
  data.knots.assign(kPoles, 0.0);
  data.knots.resize(2 * data.knots.size(), 1.0);
  for (int i = 0; i < kPoles; ++i) {
    // Raising the degree of a quadratic gives its blossom at these places.
    const double middle = 2.0 * i * (kPoles - 1 - i) / ((kPoles - 1) * (kPoles - 2));
    const double last = 1.0 * i * (i - 1) / ((kPoles - 1) * (kPoles - 2));
    const auto at = [&](int axis) {
      return middle * pcurve.poles()[1][axis] + last * pcurve.poles()[2][axis];
    };
    const double off = i == 0 || i == kPoles - 1 ? 0 : gap;
    data.poles.push_back({kRadius + off * unit(), kRadius * at(0) + off * unit(), at(1) + off * unit()});
  }
  const ParametrizedSurface cylinder = {new Geom_CylindricalSurface(gp::XOY(), kRadius)};
  return {to_occt(Curve(std::move(data))),
          {.support = cylinder, .pcurve = to_occt_2d(pcurve), .range = {0, 1}, .entity = 1}};
}

double widest_at(const Handle(Geom_Curve) & curve, const EdgeOnFace& face, int steps) {
  double widest = 0;
  for (int i = 0; i <= steps; ++i) {
    const gp_Pnt2d uv = face.pcurve->Value(1.0 * i / steps);
    widest =
        std::max(widest, face.support.surface->Value(uv.X(), uv.Y()).Distance(curve->Value(1.0 * i / steps)));
  }
  return widest;
}

/// In the cylinder's development, where distances are those on it.
double trace_move(const EdgeOnFace& before, const EdgeOnFace& after) {
  constexpr int kSteps = 440;
  const auto developed = [](const EdgeOnFace& face) {
    Curve::Data data = to_curve_2d(face.pcurve).data();
    for (Point& pole : data.poles) pole[0] *= kRadius;
    return to_occt_2d(Curve(std::move(data)));
  };
  const Handle(Geom2d_BSplineCurve) old = developed(before);
  const Handle(Geom2d_BSplineCurve) fresh = developed(after);
  double largest = 0;
  for (int i = 1; i < kSteps; ++i)
    largest =
        std::max(largest, Geom2dAPI_ProjectPointOnCurve(fresh->Value(1.0 * i / kSteps), old).LowerDistance());
  return largest;
}

TEST(Lag, PutsTheWidestGapUnderAnImportersSampleAndKeepsTheTrace) {
  constexpr int kDense = 22 * 200;
  for (unsigned seed = 0; seed < 40; ++seed) {
    SCOPED_TRACE(seed);
    const auto [curve, face] = random_edge(seed, std::pow(10, -2.0 - seed % 4));
    const double peak = widest_at(curve, face, kDense);
    const std::optional<NewPcurve> found = with_visible_peak(curve, face, 1.02 * peak, kTolerance);
    ASSERT_TRUE(found);
    const double widest = widest_at(curve, found->face, kDense);
    EXPECT_LE(widest, 1.00001 * widest_at(curve, found->face, 22));
    EXPECT_NEAR(widest, 1.02 * peak, 0.002 * peak);
    EXPECT_TRUE(found->gap.proven);
    EXPECT_GE(found->gap.width, widest);
    EXPECT_GE(found->trace_move, trace_move(face, found->face));
    EXPECT_LE(found->trace_move, kTolerance);
    EXPECT_FALSE(to_curve_2d(found->face.pcurve).rational());
    for (const double end : {0.0, 1.0})
      EXPECT_LT(found->face.pcurve->Value(end).Distance(face.pcurve->Value(end)), 1e-14);
  }
}

}  // namespace
}  // namespace reparam::occt
