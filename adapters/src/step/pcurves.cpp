#include "step/pcurves.hpp"

#include <fmt/core.h>

#include <ShapeAnalysis_Surface.hxx>
#include <cmath>

#include "edit/pcurve_policy.hpp"
#include "geometry/knots.hpp"
#include "geometry/transform.hpp"
#include "reparam/occt/curves.hpp"
#include "say.hpp"

namespace reparam::occt::step {
namespace {

/// A few points of the curve, in the parameters that the file gives the surface.
std::vector<gp_XY> feet_on(const ParametrizedSurface& support, const Curve& curve) {
  constexpr int kSteps = 4;  // Enough to span a line, even if it wraps around a closed surface.
  ShapeAnalysis_Surface projector(support.surface);
  const gp_GTrsf2d from_uv = support.to_uv.Inverted();
  std::vector<gp_XY> feet;
  for (int i = 0; i <= kSteps; ++i) {
    const double t = std::lerp(curve.domain().lower, curve.domain().upper, static_cast<double>(i) / kSteps);
    feet.push_back(
        from_uv.Transformed(projector.ValueOfUV(to_pnt(curve.point(t)), Precision::Confusion()).XY()));
  }
  return feet;
}

}  // namespace

ParametrizedSurface PcurvePairer::support(Index surface, const Context& context, TrimmedParameters trimmed) {
  auto known = supports_.find({surface, trimmed});
  if (known == supports_.end())
    known = supports_.insert({{surface, trimmed}, read_support(*records_, surface, context, trimmed)}).first;
  ParametrizedSurface support = known->second;
  support.unit = context.length;  // Instances may scale the curves of one surface differently.
  return support;
}

std::optional<Approximation> PcurvePairer::in_step(const PcurveUse& use, const ParametrizedSurface& support,
                                                   const Curve& curve, double uncertainty) const {
  const Interval domain = curve.domain();
  std::optional<Approximation> pcurve =
      support.accurate([&](double step) { return read_pcurve(*records_, use.curve, domain, step); });
  if (pcurve && support.keeps_up(pcurve->curve, curve, uncertainty)) return pcurve;
  if (!is_spline_curve(*records_, use.curve)) return {};
  // Some writers give a pcurve another range, which importers stretch onto that of the curve.
  Approximation whole = read_spline(*records_, use.curve);
  whole.curve = rescaled(whole.curve, domain.lower, domain.upper);
  if (whole.curve.dimension() == 2 && support.keeps_up(whole.curve, curve, uncertainty)) return whole;
  return {};
}

EdgeOnFace PcurvePairer::rewritable(const PcurveUse& use, const Approximation& pcurve,
                                    ParametrizedSurface support) const {
  if (use.shared) throw Error(say("shared-pcurve", records_->label(use.curve)));
  if (is_spline_curve(*records_, use.curve) && !is_plain_spline(*records_, use.curve))
    throw Error(say("tied-pcurve", records_->label(use.curve)));
  return {.support = std::move(support),
          .pcurve = to_occt_2d(pcurve.curve),
          .range = pcurve.curve.domain(),
          .pcurve_error = pcurve.error,
          .master = use.master,
          .entity = (*records_)[use.curve].id};
}

std::optional<EdgeOnFace> PcurvePairer::pair(const PcurveUse& use, const Curve& curve,
                                             const Context& context) {
  const Records& records = *records_;
  std::vector<ParametrizedSurface> supports;
  for (const TrimmedParameters trimmed : {TrimmedParameters::kOfBasis, TrimmedParameters::kFromZero}) {
    ParametrizedSurface found = support(use.surface, context, trimmed);
    if (found.surface.IsNull()) continue;
    std::optional<Approximation> pcurve =
        use.same_span ? in_step(use, found, curve, context.uncertainty) : std::nullopt;
    if (pcurve) return rewritable(use, *pcurve, std::move(found));
    supports.push_back(std::move(found));
  }
  if (supports.empty())
    throw Error(fmt::format("{} is a surface that reparam cannot evaluate", records.label(use.surface)));
  if (use.same_span && is_spline_curve(records, use.curve)) {
    Approximation poor = read_spline(records, use.curve);
    if (poor.curve.dimension() == 2 && poor.curve.domain() == curve.domain() &&
        runs_abreast({poor.curve, supports.front()}, curve))
      return rewritable(use, poor, supports.front());
  }
  // Only the reading that the writer meant puts the pcurve on its curve, so both are offered together.
  std::vector<PcurvePiece> pieces;
  for (const ParametrizedSurface& reading : supports) {
    for (Curve& piece : read_pcurve_pieces(records, use.curve, feet_on(reading, curve)))
      pieces.push_back({std::move(piece), reading});
  }
  if (!has_own_parameter(pieces, curve, context.uncertainty))
    throw Error(say("tied-pcurve", records.label(use.curve)));
  return {};
}

}  // namespace reparam::occt::step
