#include "geometry/convert.hpp"

#include <fmt/core.h>

#include <Geom2d_BezierCurve.hxx>
#include <Geom2d_Conic.hxx>
#include <Geom2d_Line.hxx>
#include <Geom2d_TrimmedCurve.hxx>
#include <Geom_BezierCurve.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <Geom_TrimmedCurve.hxx>
#include <algorithm>
#include <cmath>
#include <numbers>

#include "geometry/knots.hpp"
#include "platform/occt_version.hpp"
#include "reparam/occt/curves.hpp"
#include "reparam/reparametrize.hpp"

namespace reparam::occt {
namespace {

struct InSpace {
  using Base = Geom_Curve;
  using Spline = Geom_BSplineCurve;
  using Bezier = Geom_BezierCurve;
  using Trimmed = Geom_TrimmedCurve;
  static constexpr int kDimension = 3;
  static Point from(const gp_Pnt& p) { return {p.X(), p.Y(), p.Z()}; }
  static gp_Pnt to(const Point& p) { return {p[0], p[1], p[2]}; }
};

struct InPlane {
  using Base = Geom2d_Curve;
  using Spline = Geom2d_BSplineCurve;
  using Bezier = Geom2d_BezierCurve;
  using Trimmed = Geom2d_TrimmedCurve;
  static constexpr int kDimension = 2;
  static Point from(const gp_Pnt2d& p) { return {p.X(), p.Y(), 0}; }
  static gp_Pnt2d to(const Point& p) { return {p[0], p[1]}; }
};

template <class Space>
Handle(typename Space::Base) untrimmed(Handle(typename Space::Base) curve) {
  while (const auto trimmed = Handle(typename Space::Trimmed)::DownCast(curve)) curve = trimmed->BasisCurve();
  return curve;
}

/// A periodic curve's knots run past its poles, which then repeat.
template <class Space, class Source>
Curve with_knots(const Source& source, const std::vector<double>& knots) {
  Curve::Data data = {.dimension = Space::kDimension, .degree = source.Degree(), .knots = knots};
  const int count = static_cast<int>(data.knots.size()) - data.degree - 1;
  data.poles.reserve(count);
  for (int i = 0; i < count; ++i) {
    data.poles.push_back(Space::from(source.Pole(i % source.NbPoles() + 1)));
    if (source.IsRational()) data.weights.push_back(source.Weight(i % source.NbPoles() + 1));
  }
  return Curve(std::move(data));
}

template <class Space>
Curve whole(const Handle(typename Space::Base) & basis) {
  if (const auto spline = Handle(typename Space::Spline)::DownCast(basis)) {
    return with_knots<Space>(*spline, {spline->KnotSequence().begin(), spline->KnotSequence().end()});
  }
  if (const auto bezier = Handle(typename Space::Bezier)::DownCast(basis)) {
    std::vector<double> knots(bezier->NbPoles(), 0.0);
    knots.resize(2 * knots.size(), 1.0);
    return with_knots<Space>(*bezier, knots);
  }
  throw Error(fmt::format("a {} is not a B-spline or Bézier curve", basis->DynamicType()->Name()));
}

template <class Space>
Curve part(const Handle(typename Space::Base) & curve, Interval range) {
  const auto basis = untrimmed<Space>(curve);
  Curve all = whole<Space>(basis);
  constexpr double kSame = 1e-14;
  const double noise = kSame * (std::abs(range.lower) + std::abs(range.upper));
  if (range == all.domain()) return all;
  if (!all.periodic() || std::abs(range.width() - all.domain().width()) > noise) return all.segment(range);
  if constexpr (Space::kDimension == 3) {
    const auto turned = Handle(Geom_BSplineCurve)::DownCast(basis->Copy());
    if (turned->IsPeriodic()) turned->SetOrigin(range.lower, noise);
    if (std::abs(turned->FirstParameter() - range.lower) <= 2 * noise) return whole<Space>(turned);
  }
  return all.segment(range);
}

template <class Space>
Curve any_spline(const Handle(typename Space::Base) & curve) {
  if (curve.IsNull()) throw Error("the curve is null");
  const auto basis = untrimmed<Space>(curve);
  return basis == curve ? whole<Space>(basis)
                        : part<Space>(basis, {curve->FirstParameter(), curve->LastParameter()});
}

template <class Space>
Handle(typename Space::Spline) spline_of(const Curve& curve) {
  if (curve.dimension() < 2) throw Error("a scalar function is not a curve in the plane or in space");
  if (curve.dimension() > Space::kDimension) throw Error("a curve in space is not a curve in the plane");
  const std::vector<double>& all = curve.knots();
  const Interval domain = curve.domain();
  const bool clamped = all.front() == domain.lower && all.back() == domain.upper &&
                       all[curve.degree() + 1] > domain.lower && all[curve.poles().size() - 1] < domain.upper;
  if (!clamped && !curve.periodic()) return spline_of<Space>(curve.segment(domain));

  const auto begin = std::ranges::lower_bound(all, domain.lower);
  const auto end = std::ranges::upper_bound(all, domain.upper);
  auto [knots, multiplicities] = distinct({begin, end});
  const auto first =
      static_cast<std::size_t>(begin - all.begin() + multiplicities.front() - 1 - curve.degree());
  const int count = static_cast<int>(curve.distinct_poles());
  NCollection_Array1<decltype(Space::to({}))> poles(1, count);
  NCollection_Array1<double> weights(1, count);
  for (int i = 0; i < count; ++i) {
    poles(i + 1) = Space::to(curve.poles()[first + i]);
    weights(i + 1) = curve.weight(first + i);
  }
  try {
    return new typename Space::Spline(poles, weights, array_of(knots), array_of(multiplicities),
                                      curve.degree(), curve.periodic());
  } catch (const Standard_Failure& failure) {
    throw Error(fmt::format("OCCT refuses the curve ({})", platform::message_of(failure)));
  }
}

/// Cubic Hermite interpolation is off by at most h^4 / 384 times the fourth derivative, in each coordinate.
/// That derivative is zero for a parabola, and c(t) less the centre for the other conics.
Approximation hermite(const Geom2d_Conic& conic, Interval range, double error) {
  constexpr double kMaxSpans = 1e5;
  double fourth = std::max(conic.DN(range.lower, 4).Magnitude(), conic.DN(range.upper, 4).Magnitude());
  if (conic.IsPeriodic()) fourth = conic.DN(0, 4).Magnitude();
  const double factor = std::numbers::sqrt2 * fourth / 384;
  const int spans =
      static_cast<int>(std::clamp(std::ceil(range.width() * std::pow(factor / error, 0.25)), 1.0, kMaxSpans));
  const double step = range.width() / spans;
  Curve::Data data = {.dimension = 2, .degree = 3, .knots = {range.lower, range.lower}};
  for (int i = 0; i <= spans; ++i) {
    const double t = std::lerp(range.lower, range.upper, static_cast<double>(i) / spans);
    const gp_Pnt2d point = conic.Value(t);
    const gp_Vec2d leg = conic.DN(t, 1) * (step / 3);
    data.poles.push_back(InPlane::from(i > 0 ? point.Translated(-leg) : point));
    data.poles.push_back(InPlane::from(i < spans ? point.Translated(leg) : point));
    data.knots.insert(data.knots.end(), 2, t);
  }
  data.knots.insert(data.knots.end(), 2, range.upper);
  Curve curve(std::move(data));
  const double roundoff = smallest_tolerance(curve);
  return {std::move(curve), factor * std::pow(step, 4) + roundoff};
}

}  // namespace

Handle(Geom_Curve) basis_of(Handle(Geom_Curve) curve) { return untrimmed<InSpace>(std::move(curve)); }
Handle(Geom2d_Curve) basis_of(Handle(Geom2d_Curve) curve) { return untrimmed<InPlane>(std::move(curve)); }

Handle(Geom_Surface) basis_of(Handle(Geom_Surface) surface) {
  while (const auto trimmed = Handle(Geom_RectangularTrimmedSurface)::DownCast(surface))
    surface = trimmed->BasisSurface();
  return surface;
}

bool is_spline(const Handle(Geom_Curve) & curve) {
  const Handle(Geom_Curve) basis = basis_of(curve);
  return !basis.IsNull() &&
         (basis->IsKind(STANDARD_TYPE(Geom_BSplineCurve)) || basis->IsKind(STANDARD_TYPE(Geom_BezierCurve)));
}

Curve spline_part(const Handle(Geom_Curve) & curve, Interval range) { return part<InSpace>(curve, range); }

std::optional<Approximation> approximation(const Handle(Geom2d_Curve) & curve, Interval range, double error) {
  const Handle(Geom2d_Curve) basis = basis_of(curve);
  if (basis.IsNull()) return {};
  if (basis->IsKind(STANDARD_TYPE(Geom2d_Line))) {
    return Approximation{
        Curve({2,
               1,
               {range.lower, range.lower, range.upper, range.upper},
               {InPlane::from(basis->Value(range.lower)), InPlane::from(basis->Value(range.upper))}})};
  }
  if (const auto conic = Handle(Geom2d_Conic)::DownCast(basis)) return hermite(*conic, range, error);
  if (!basis->IsKind(STANDARD_TYPE(Geom2d_BoundedCurve))) return {};
  return Approximation{whole<InPlane>(basis).segment(range)};
}

Curve to_curve(const Handle(Geom_Curve) & curve) { return any_spline<InSpace>(curve); }
Curve to_curve_2d(const Handle(Geom2d_Curve) & curve) { return any_spline<InPlane>(curve); }
Handle(Geom_BSplineCurve) to_occt(const Curve& curve) { return spline_of<InSpace>(curve); }
Handle(Geom2d_BSplineCurve) to_occt_2d(const Curve& curve) { return spline_of<InPlane>(curve); }

}  // namespace reparam::occt
