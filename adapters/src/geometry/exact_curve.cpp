#include "geometry/exact_curve.hpp"

#include <BRep_Tool.hxx>
#include <Geom2d_Ellipse.hxx>
#include <GeomConvert.hxx>
#include <Geom_Conic.hxx>
#include <Geom_OffsetCurve.hxx>
#include <Geom_TrimmedCurve.hxx>
#include <Precision.hxx>
#include <cmath>

#include "geometry/knots.hpp"
#include "geometry/sliver.hpp"
#include "geometry/transform.hpp"
#include "reparam/occt/curves.hpp"

namespace reparam::occt {

Curve exact_curve(const Handle(Geom_Curve) & curve, Interval range) {
  if (is_spline(curve)) return spline_part(curve, range);
  if (basis_of(curve)->IsKind(STANDARD_TYPE(Geom_OffsetCurve)))
    throw Error("an offset curve is no NURBS; approximate it first");
  if (Precision::IsInfinite(range.width())) throw Error("it is infinite; trim it first");
  return to_curve(GeomConvert::CurveToBSplineCurve(new Geom_TrimmedCurve(curve, range.lower, range.upper)));
}

std::optional<Approximation> oriented_curve(const TopoDS_Edge& edge) {
  // In millimetres. The tolerance of the operation is not known here, so slivers go only if any would allow
  // it.
  constexpr double kSliverTolerance = 1e-9;
  TopLoc_Location location;
  Interval range;
  const Handle(Geom_Curve) own = BRep_Tool::Curve(edge, location, range.lower, range.upper);
  if (own.IsNull() || range.width() <= 0) return {};
  const Approximation used = without_slivers(exact_curve(own, range), kSliverTolerance);
  const Curve placed = transformed(used.curve, location.Transformation());
  return Approximation{edge.Orientation() == TopAbs_REVERSED ? backwards(placed) : placed,
                       used.error * std::abs(location.Transformation().ScaleFactor())};
}

Curve spline_along(const Handle(Geom_Curve) & curve, Interval range) {
  constexpr double kOfRadius = 1e-9;  // Below OCCT's least tolerance for all but huge ones, in 250 spans.
  const auto conic = Handle(Geom_Conic)::DownCast(curve);
  const auto at = [&](double t) { return curve->Value(t).XYZ(); };
  const auto pole = [](const gp_XYZ& place) { return Point{place.X(), place.Y(), place.Z()}; };
  const auto [lower, upper] = range;
  if (conic.IsNull()) return Curve({3, 1, {lower, lower, upper, upper}, {pole(at(lower)), pole(at(upper))}});
  Curve::Data data =
      approximation(new Geom2d_Ellipse(gp::OX2d(), 1, 1), range, kOfRadius).value().curve.data();
  const gp_XYZ centre = conic->Location().XYZ();
  data.dimension = 3;
  for (Point& own : data.poles)
    own = pole(centre + (at(0) - centre) * own[0] + curve->DN(0, 1).XYZ() * own[1]);
  return Curve(std::move(data));
}

Curve backwards(const Curve& curve) { return rescaled(curve, curve.domain().upper, curve.domain().lower); }

}  // namespace reparam::occt
