#include "step/importer.hpp"

#include <Geom_BSplineCurve.hxx>
#include <algorithm>
#include <cmath>

#include "geometry/knots.hpp"
#include "geometry/transform.hpp"
#include "reparam/reparametrize.hpp"
#include "step/editor.hpp"
#include "step/geometry.hpp"

namespace reparam::occt::step {
namespace {

Handle(Geom_BSplineCurve) made_periodic(const Curve& curve) {
  std::vector<gp_Pnt> poles;
  std::vector<double> weights;
  for (const Point& pole : curve.poles()) {
    weights.push_back(curve.weight(poles.size()));
    poles.push_back(to_pnt(pole));
  }
  const auto [knots, multiplicities] = distinct(curve.knots());
  Handle(Geom_BSplineCurve) spline = new Geom_BSplineCurve(
      array_of(poles), array_of(weights), array_of(knots), array_of(multiplicities), curve.degree());
  spline->SetPeriodic();
  return spline;
}

}  // namespace

double shift_by_closed_flag(const Curve& curve) {
  // The importer wants the ends within 1e-7 mm. This share of the curve's size covers that in any unit, for
  // a curve of a micrometre or more.
  constexpr double kEndsMeet = 1e-4;
  const Interval domain = curve.domain();
  const gp_Pnt start = to_pnt(curve.point(domain.lower));
  const double opening = start.Distance(to_pnt(curve.point(domain.upper)));
  const auto distant = [&](const Point& pole) { return opening <= kEndsMeet * start.Distance(to_pnt(pole)); };
  if (curve.degree() == 1 || std::ranges::none_of(curve.poles(), distant)) return 0;
  try {
    const Handle(Geom_BSplineCurve) imported = made_periodic(curve);
    double shift = 0;
    for (std::size_t k = curve.degree(); k < curve.poles().size(); ++k) {
      // One pole's pull has a single peak, of which three samples in each span see a good part.
      for (const double share : {0.25, 0.5, 0.75}) {
        const double t = std::lerp(curve.knots()[k], curve.knots()[k + 1], share);
        if (t < domain.upper) shift = std::max(shift, imported->Value(t).Distance(to_pnt(curve.point(t))));
      }
    }
    return std::max(0.0, shift - opening);
  } catch (const Standard_Failure&) {
    return 0;  // The importer repairs such knots first, and leaves the curve clamped.
  }
}

bool survives_closed_flag(const Curve& curve) {
  return shift_by_closed_flag(curve) <= smallest_tolerance(curve);
}

bool is_flagged_closed(const Records& records, Index spline) {
  return SplineRecord(records, spline, "CURVE").general[3].text != ".F.";
}

std::string with_safe_closed_flags(std::string_view text) {
  const Records records(text);
  Editor editor(records);
  for (Index i = 0; i < records.size(); ++i) {
    // The writer clamps all but periodic curves, so only weights can make a difference.
    if (!records.is(i, "RATIONAL_B_SPLINE_CURVE") || !is_flagged_closed(records, i)) continue;
    const SplineRecord spline(records, i, "CURVE");
    const std::vector<double> weights = spline.weights.value_or(Value()).reals();
    const bool clamped = spline.knots[0][0].real() > spline.general[0].real();
    constexpr double kRoundoff = 1e-14;  // Of the sixteen digits that it writes.
    if (clamped && std::abs(weights.front() / weights.back() - 1) > kRoundoff)
      editor.put_word(spline.general[3], ".F.");
  }
  return editor.text();
}

std::string importable_text(const Records& records) {
  Editor editor(records);
  bool edited = false;
  for (Index i = 0; i < records.size(); ++i) {
    if (!is_spline_curve(records, i)) continue;
    try {
      const Curve curve = read_spline(records, i).curve;
      if (curve.poles().size() >= SplineRecord(records, i, "CURVE").general[1].items.size()) continue;
      editor.put_spline(i, curve);
    } catch (const Error&) {
      editor.blank(i);
    }
    edited = true;
  }
  return edited ? Records(editor.text()).normalized() : records.normalized();
}

}  // namespace reparam::occt::step
