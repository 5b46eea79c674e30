// The core's operations on single OCCT curves.
#include <fmt/core.h>

#include "geometry/knots.hpp"
#include "platform/occt_version.hpp"
#include "reparam/occt/curves.hpp"
#include "reparam/occt/sections.hpp"
#include "reparam/reparametrize.hpp"

namespace reparam::occt {

CurveResult<Geom_BSplineCurve> clean(const Handle(Geom_Curve) & curve, const Options& options) {
  Result result = by_arc_length(to_curve(curve), options);
  return {to_occt(result.curve), std::move(result.certificate)};
}

CurveResult<Geom2d_BSplineCurve> clean_2d(const Handle(Geom2d_Curve) & curve, const Options& options) {
  Result result = by_arc_length(to_curve_2d(curve), options);
  return {to_occt_2d(result.curve), std::move(result.certificate)};
}

CurveResult<Geom_BSplineCurve> retime(const Handle(Geom_Curve) & curve, const Law& law,
                                      const Options& options) {
  Result result =
      reparam::retime(law.kind == Law::Kind::kDistance ? to_section(curve).curve : to_curve(curve), law,
                      options)
          .result;
  return {to_occt(result.curve), std::move(result.certificate)};
}

Curve to_function(const Handle(Law_BSpline) & function) {
  if (function.IsNull()) throw Error("the function is null");
  Curve::Data data = {.dimension = 1, .degree = function->Degree()};
  for (int i = 1; i <= function->NbPoles(); ++i) {
    data.poles.push_back({function->Pole(i), 0, 0});
    if (function->IsRational()) data.weights.push_back(function->Weight(i));
  }
  std::vector<double> knots;
  std::vector<double> multiplicities;
  for (int i = 1; i <= function->NbKnots(); ++i) {
    knots.push_back(function->Knot(i));
    multiplicities.push_back(function->Multiplicity(i));
  }
  return curve_with_knots(std::move(data), knots, multiplicities, function->IsPeriodic());
}

Handle(Law_BSpline) to_occt_function(const Curve& function) {
  if (function.dimension() != 1)
    throw Error(fmt::format("it has {} coordinates, so it is not a scalar function", function.dimension()));
  const Curve clamped = function.segment(function.domain());
  const int count = static_cast<int>(clamped.poles().size());
  NCollection_Array1<double> poles(1, count);
  NCollection_Array1<double> weights(1, count);
  for (int i = 0; i < count; ++i) {
    poles(i + 1) = clamped.poles()[i][0];
    weights(i + 1) = clamped.weight(i);
  }
  const auto [knots, multiplicities] = distinct(clamped.knots());
  try {
    return new Law_BSpline(poles, weights, array_of(knots), array_of(multiplicities), clamped.degree());
  } catch (const Standard_Failure& failure) {
    throw Error(fmt::format("OCCT refuses the function ({})", platform::message_of(failure)));
  }
}

}  // namespace reparam::occt
