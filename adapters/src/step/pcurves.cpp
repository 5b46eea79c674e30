#include "step/pcurves.hpp"

#include <fmt/core.h>

#include <ShapeAnalysis_Surface.hxx>
#include <cmath>

#include "edit/pcurve_policy.hpp"
#include "geometry/knots.hpp"
#include "geometry/transform.hpp"

namespace reparam::occt::step {
namespace {

/// A few points of the curve, in the parameters that the file gives the surface.
std::vector<gp_XY> feet_on(const Chart& chart, const Curve& curve) {
  constexpr int kSteps = 4;  // Enough to span a line, even if it wraps around a closed surface.
  ShapeAnalysis_Surface projector(chart.surface);
  const gp_GTrsf2d from_uv = chart.to_uv.Inverted();
  std::vector<gp_XY> feet;
  for (int i = 0; i <= kSteps; ++i) {
    const double t = std::lerp(curve.domain().lower, curve.domain().upper, static_cast<double>(i) / kSteps);
    feet.push_back(
        from_uv.Transformed(projector.ValueOfUV(to_pnt(curve.point(t)), Precision::Confusion()).XY()));
  }
  return feet;
}

}  // namespace

Chart PcurvePairer::chart(Index surface, const Context& context, TrimmedParameters trimmed) {
  auto known = charts_.find({surface, trimmed});
  if (known == charts_.end())
    known = charts_.insert({{surface, trimmed}, read_chart(*records_, surface, context, trimmed)}).first;
  Chart chart = known->second;
  chart.unit = context.length;  // Instances may scale the curves of one surface differently.
  return chart;
}

std::optional<StandIn> PcurvePairer::in_step(const PcurveUse& use, const Chart& chart, const Curve& curve,
                                             double uncertainty, double error) const {
  const Interval domain = curve.domain();
  std::optional<StandIn> pcurve =
      chart.accurate([&](double step) { return read_pcurve(*records_, use.curve, domain, step); }, error);
  if (pcurve && chart.keeps_up(pcurve->curve, curve, uncertainty)) return pcurve;
  if (!is_spline_curve(*records_, use.curve)) return {};
  // Some writers give a pcurve another range, which importers stretch onto that of the curve.
  StandIn whole = read_spline(*records_, use.curve);
  whole.curve = rescaled(whole.curve, domain.lower, domain.upper);
  if (whole.curve.dimension() == 2 && chart.keeps_up(whole.curve, curve, uncertainty)) return whole;
  return {};
}

Pcurve PcurvePairer::rewritable(const PcurveUse& use, StandIn pcurve, Chart chart) const {
  if (use.shared) throw shared_pcurve(records_->label(use.curve));
  if (is_spline_curve(*records_, use.curve) && !is_plain_spline(*records_, use.curve))
    throw tied_pcurve(records_->label(use.curve));
  return {.stand_in = std::move(pcurve), .chart = std::move(chart), .master = use.master};
}

std::optional<Pcurve> PcurvePairer::pair(const PcurveUse& use, const Curve& curve, const Context& context,
                                         double error) {
  const Records& records = *records_;
  std::vector<Chart> charts;
  for (const TrimmedParameters trimmed : {TrimmedParameters::kOfBasis, TrimmedParameters::kFromZero}) {
    Chart found = chart(use.surface, context, trimmed);
    if (found.surface.IsNull()) continue;
    std::optional<StandIn> pcurve =
        use.same_span ? in_step(use, found, curve, context.uncertainty, error) : std::nullopt;
    if (pcurve) return rewritable(use, std::move(*pcurve), std::move(found));
    charts.push_back(std::move(found));
  }
  if (charts.empty())
    throw Error(fmt::format("{} is a surface that reparam cannot evaluate", records.label(use.surface)));
  if (use.same_span && is_spline_curve(records, use.curve)) {
    StandIn poor = read_spline(records, use.curve);
    if (poor.curve.dimension() == 2 && poor.curve.domain() == curve.domain() &&
        runs_abreast({poor.curve, charts.front()}, curve))
      return rewritable(use, std::move(poor), charts.front());
  }
  // Only the reading that the writer meant puts the pcurve on its curve, so both are offered together.
  std::vector<PcurvePiece> pieces;
  for (const Chart& reading : charts) {
    for (Curve& piece : read_pcurve_pieces(records, use.curve, feet_on(reading, curve)))
      pieces.push_back({std::move(piece), reading});
  }
  if (!has_own_parameter(pieces, curve, context.uncertainty)) throw tied_pcurve(records.label(use.curve));
  return {};
}

}  // namespace reparam::occt::step
