// The proven gap between a curve and its pcurve, against OCCT's own evaluators, which share no code with it.
#include "gap/gap.hpp"

#include <gtest/gtest.h>

#include <GeomAPI_Interpolate.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_BezierSurface.hxx>
#include <Geom_ConicalSurface.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <Geom_Ellipse.hxx>
#include <Geom_Hyperbola.hxx>
#include <Geom_Line.hxx>
#include <Geom_OffsetCurve.hxx>
#include <Geom_OffsetSurface.hxx>
#include <Geom_Parabola.hxx>
#include <Geom_Plane.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <Geom_SphericalSurface.hxx>
#include <Geom_SurfaceOfLinearExtrusion.hxx>
#include <Geom_SurfaceOfRevolution.hxx>
#include <Geom_ToroidalSurface.hxx>
#include <TColStd_HArray1OfReal.hxx>
#include <cmath>
#include <numbers>
#include <random>

#include "geometry/transform.hpp"
#include "reparam/occt/curves.hpp"

namespace reparam::occt {
namespace {

/// Random surfaces that are regular on the unit square of their parameters, and edges on them.
class RandomFace {
 public:
  static constexpr int kKinds = 10;

  explicit RandomFace(int seed) : engine_(seed), size_(std::pow(10, uniform(-1, 3))) {}

  Handle(Geom_Surface) surface(int kind, bool offset) {
    Handle(Geom_Surface) found = plain_surface(kind);
    if (chance(0.2)) found = new Geom_RectangularTrimmedSurface(found, 0., 1., 0., 1.);
    return offset ? new Geom_OffsetSurface(found, size_ * uniform(-0.05, 0.05), true) : found;
  }

  /// It may be rational, run along a knot line, or leave the square a little.
  Curve pcurve() {
    Curve::Data data = {.dimension = 2, .degree = whole(1, 5)};
    const int count = data.degree + whole(1, 4);
    const bool along_knot = chance(0.2);
    const bool rational = chance(0.3);
    data.knots.assign(data.degree + 1, 0.0);
    for (int i = 1; i < count - data.degree; ++i)
      data.knots.push_back((i + uniform(-0.4, 0.4)) / (count - data.degree));
    data.knots.insert(data.knots.end(), data.degree + 1, 1.0);
    for (int i = 0; i < count; ++i) {
      data.poles.push_back({along_knot ? 0.5 : uniform(-0.01, 1.01), 1.0 * i / (count - 1), 0});
      if (rational) data.weights.push_back(uniform(0.5, 2));
    }
    return Curve(std::move(data));
  }

  /// Through points of the pcurve on the surface, so that the gap peaks between them.
  Curve edge(const Handle(Geom_Surface) & surface, const Curve& pcurve) {
    const int count = whole(3, 80);
    const Handle(TColgp_HArray1OfPnt) points = new TColgp_HArray1OfPnt(1, count);
    const Handle(TColStd_HArray1OfReal) places = new TColStd_HArray1OfReal(1, count);
    for (int i = 1; i <= count; ++i) {
      places->SetValue(i, (i - 1.0) / (count - 1));
      const Point uv = pcurve.point(places->Value(i));
      points->SetValue(i, surface->Value(uv[0], uv[1]));
    }
    GeomAPI_Interpolate spline(points, places, false, 1e-12);
    spline.Perform();
    return to_curve(spline.Curve());
  }

  gp_Ax2 axes() { return {gp_Pnt(vector(5 * size_)), vector(1), vector(1)}; }
  [[nodiscard]] double size() const { return size_; }

 private:
  double uniform(double low, double high) { return std::lerp(low, high, std::ldexp(engine_(), -32)); }
  int whole(int low, int high) { return low + static_cast<int>(engine_() % (high - low + 1)); }
  bool chance(double share) { return uniform(0, 1) < share; }
  gp_XYZ vector(double reach) {
    return {uniform(-reach, reach), uniform(-reach, reach), uniform(-reach, reach)};
  }

  /// Five knots over [0, 1], or over [0, 0.7] if periodic so that edges cross the seam.
  struct Knots {
    int degree;
    bool periodic;
    TColStd_Array1OfReal values{1, 5};
    TColStd_Array1OfInteger multiplicities{1, 5};
    int poles = 0;
  };

  Knots knots(int least_degree, int smoothness, bool periodic) {
    Knots found = {chance(0.15) ? whole(8, 13) : whole(least_degree, 5), periodic};
    for (int i = 1; i <= 5; ++i) {
      found.values(i) = (periodic ? 0.7 : 1) * (i - 1 + (i % 2 == 0 ? uniform(-0.5, 0.5) : 0)) / 4;
      const int most = found.degree - smoothness;
      found.multiplicities(i) = periodic ? most : i % 4 == 1 ? found.degree + 1 : whole(1, most);
      found.poles += i < 5 ? found.multiplicities(i) : 0;
    }
    return found;
  }

  /// Pole i of so many along a gentle arch, or around a ring.
  gp_XYZ on_path(int i, const Knots& knots) {
    const double angle = (knots.periodic ? 2 * std::numbers::pi : 1.5) * i / knots.poles;
    return (gp_XYZ(2 + std::cos(angle), 0, std::sin(angle)) + vector(0.1 / knots.poles)) * size_;
  }

  Handle(Geom_Curve) spline_profile() {
    const Knots along = knots(3, 2, chance(0.3));
    TColgp_Array1OfPnt poles(1, along.poles);
    TColStd_Array1OfReal weights(1, along.poles);
    const double spread = chance(0.5) ? 0.1 : 0;
    for (int i = 1; i <= along.poles; ++i) {
      poles(i) = on_path(i, along);
      weights(i) = 1 + uniform(0, spread);
    }
    return new Geom_BSplineCurve(poles, weights, along.values, along.multiplicities, along.degree,
                                 along.periodic);
  }

  /// About the plane y = 0, and clear of the z axis.
  Handle(Geom_Curve) profile() {
    const gp_Ax2 place({2 * size_, 0, 0}, gp::DY(), gp::DX());
    Handle(Geom_Curve) curve;
    switch (whole(0, 6)) {
      case 0:
        return new Geom_Line(place.Location(), gp_Dir(0.3, 0.2, 1));
      case 1:
        curve = new Geom_Ellipse(place, size_, uniform(0.5, 1) * size_);
        break;
      case 2:
        curve = new Geom_Hyperbola(place, size_, uniform(0.5, 2) * size_);
        break;
      case 3:
        curve = new Geom_Parabola(place, uniform(0.5, 2) * size_);
        break;
      default:
        curve = spline_profile();
    }
    if (chance(0.4)) curve = new Geom_OffsetCurve(curve, size_ * uniform(-0.05, 0.05), gp::DY(), true);
    return curve;
  }

  Handle(Geom_Surface) spline_surface(bool periodic, int smoothness) {
    const Knots u = knots(smoothness + 1, smoothness, periodic);
    const Knots v = knots(smoothness + 1, smoothness, false);
    TColgp_Array2OfPnt poles(1, u.poles, 1, v.poles);
    TColStd_Array2OfReal weights(1, u.poles, 1, v.poles);
    const double spread = chance(0.5) ? 0.2 : 0;
    for (int i = 1; i <= u.poles; ++i) {
      for (int j = 1; j <= v.poles; ++j) {
        poles(i, j) = on_path(i, u) + gp_XYZ(0, 4 * size_ * j / v.poles, 0);
        weights(i, j) = 1 + uniform(0, spread);
      }
    }
    return new Geom_BSplineSurface(poles, weights, u.values, v.values, u.multiplicities, v.multiplicities,
                                   u.degree, v.degree, periodic, false);
  }

  Handle(Geom_Surface) bezier_surface() {
    TColgp_Array2OfPnt poles(1, whole(2, 7), 1, 4);
    for (int i = 1; i <= poles.UpperRow(); ++i) {
      for (int j = 1; j <= 4; ++j) poles(i, j) = (gp_XYZ(i, j, 0) + vector(0.2)) * size_;
    }
    return new Geom_BezierSurface(poles);
  }

  Handle(Geom_Surface) plain_surface(int kind) {
    gp_Ax3 frame = axes();
    gp_Trsf move;
    move.SetDisplacement(gp::XOY(), frame);
    if (chance(0.5)) frame.YReverse();
    Handle(Geom_Surface) found;
    switch (kind) {
      case 0:
        return new Geom_Plane(frame);
      case 1:
        return new Geom_CylindricalSurface(frame, size_);
      case 2:
        return new Geom_ConicalSurface(frame, uniform(0.1, 1.2), size_);
      case 3:
        return new Geom_SphericalSurface(frame, size_);
      case 4:
        return new Geom_ToroidalSurface(frame, 3 * size_, size_);
      case 5:
        found = new Geom_SurfaceOfLinearExtrusion(profile(), gp_Dir(0.1, 1, 0.2));
        break;
      case 6:
        found = new Geom_SurfaceOfRevolution(profile(), gp::OZ());
        break;
      case 7:
        found = bezier_surface();
        break;
      default:
        found = spline_surface(kind == 8, whole(0, 2));
    }
    found->Transform(move);
    return found;
  }

  std::mt19937 engine_;
  double size_;
};

EdgeOnFace on(const ParametrizedSurface& support, const Curve& pcurve, double error = 0) {
  return {support, {}, to_occt_2d(pcurve), pcurve.domain(), error};
}

/// The widest gap at many samples, and then ever closer around the best of them.
double widest_gap(const EdgeOnFace& side, const Curve& curve) {
  const Handle(Geom2d_Curve) pcurve = side.pcurve;
  const Handle(Geom_Curve) edge = to_occt(transformed(curve, side.placement));
  double widest = 0;
  double at = 0;
  const auto look = [&](double t) {
    const gp_XY uv = side.support.to_uv.Transformed(pcurve->Value(t).XY());
    const double gap =
        side.support.unit * side.support.surface->Value(uv.X(), uv.Y()).Distance(edge->Value(t));
    if (gap > widest) std::tie(widest, at) = std::pair(gap, t);
  };
  constexpr int kSamples = 1500;
  for (int i = 0; i <= kSamples; ++i) look(1.0 * i / kSamples);
  for (double step = 1.0 / kSamples; step > 1e-12; step /= 2) {
    for (const double t : {at - step, at + step}) look(std::clamp(t, 0.0, 1.0));
  }
  return widest;
}

TEST(Gap, IsNeverAboveItsBoundOnRandomFaces) {
  constexpr int kSeeds = 600;
  int tight = 0;
  for (int seed = 0; seed < kSeeds; ++seed) {
    SCOPED_TRACE(seed);
    RandomFace face(seed);
    const bool offset = seed / RandomFace::kKinds % 2 == 1;
    const Curve pcurve = face.pcurve();
    EdgeOnFace side = on({.surface = face.surface(seed % RandomFace::kKinds, offset), .unit = 25.4}, pcurve);
    gp_Trsf placement;
    placement.SetDisplacement(gp::XOY(), face.axes());
    side.placement = placement;
    const Curve edge = transformed(face.edge(side.support.surface, pcurve), placement.Inverted());
    const double widest = widest_gap(side, edge);
    // A coarse bound keeps pieces whose remainders are large, and so shows whether those are true.
    for (const double coarseness : {1e3, 1.0}) {
      ASSERT_GE(bound_gap(to_occt(edge), side, coarseness * widest).upper, widest);
    }
    const double precision = 1e-3 * widest + 1e-9 * face.size();
    const GapBound bound = bound_gap(to_occt(edge), side, precision);
    ASSERT_GE(bound.upper, widest);
    ASSERT_LE(gap_at_least(to_occt(edge), side, bound.widest_at), bound.upper);
    tight += bound.upper <= 1.02 * widest + 2 * precision ? 1 : 0;
  }
  EXPECT_GE(tight, kSeeds * 99 / 100);
}

TEST(Gap, HasNoBoundWhereAnOffsetSurfaceHasNoNormal) {
  TColgp_Array2OfPnt poles(1, 2, 1, 2);
  poles(1, 1) = poles(2, 1) = gp_Pnt(0, 0, 0);
  poles(1, 2) = gp_Pnt(1, 0, 0);
  poles(2, 2) = gp_Pnt(1, 1, 0);
  const Handle(Geom_Surface) offset = new Geom_OffsetSurface(new Geom_BezierSurface(poles), 1);
  const Curve pcurve({2, 1, {0, 0, 1, 1}, {{0, 0, 0}, {0, 1, 0}}});
  const Curve edge({3, 1, {0, 0, 1, 1}, {{0, 0, -1}, {1, 0, -1}}});
  EXPECT_TRUE(std::isinf(bound_gap(to_occt(edge), on({offset}, pcurve), 1e-6).upper));
  EXPECT_LT(bound_gap(to_occt(edge), on({offset}, pcurve.segment({0.01, 1})), 1e-6).upper, 2e-6);
}

// The pcurve crosses a crease and comes back within one span, so no cut at a crossing sees it.
TEST(Gap, CountsEveryPatchThatThePcurveTouches) {
  const Handle(Geom_Surface) roof = new Geom_SurfaceOfLinearExtrusion(
      to_occt(Curve({3, 1, {0, 0, 1, 2, 2}, {{0, 0, 0}, {1, 0, 0}, {2, 0, 1}}})), gp::DY());
  const Curve pcurve({2, 2, {0, 0, 0, 1, 1, 1}, {{0.5, 0, 0}, {2, 1, 0}, {0.5, 2, 0}}});
  const double bound =
      bound_gap(to_occt(Curve({3, 2, pcurve.knots(), pcurve.poles()})), on({roof}, pcurve), 1e-6).upper;
  EXPECT_GE(bound, 0.25);
  EXPECT_LE(bound, 0.25 + 2e-6);
}

TEST(Gap, CountsTheErrorOfAnApproximatedPcurve) {
  const ParametrizedSurface cylinder = {new Geom_CylindricalSurface(gp::XOY(), 100)};
  const Curve ruling({2, 1, {0, 0, 1, 1}, {{0, 0, 0}, {0, 1, 0}}});
  const Curve edge({3, 1, {0, 0, 1, 1}, {{100, 0.5, 0}, {100, 0.5, 1}}});
  EXPECT_NEAR(gap_at_least(to_occt(edge), on(cylinder, ruling), 0.5), 0.5, 1e-10);
  EXPECT_LE(gap_at_least(to_occt(edge), on(cylinder, ruling, 1e-3), 0.5), 0.4001);
  EXPECT_GE(bound_gap(to_occt(edge), on(cylinder, ruling, 1e-3), 1e-6).upper, 0.5999);
}

}  // namespace
}  // namespace reparam::occt
