#include "step/source.hpp"

#include <fmt/core.h>

#include <ElCLib.hxx>
#include <Precision.hxx>
#include <ShapeAnalysis_Curve.hxx>

#include "geometry/transform.hpp"
#include "say.hpp"
#include "step/importer.hpp"
#include "step/roles.hpp"
#include "step/scales.hpp"

namespace reparam::occt::step {

namespace {

/// Between the feet of two vertices, as an importer trims an edge.
Interval range_between(const Handle(Geom_Curve) & curve, const gp_Pnt& start, const gp_Pnt& end,
                       double reach) {
  const Interval whole = {curve->FirstParameter(), curve->LastParameter()};
  Interval range;
  gp_Pnt foot;
  ShapeAnalysis_Curve().Project(curve, start, reach, foot, range.lower, false);
  ShapeAnalysis_Curve().Project(curve, end, reach, foot, range.upper, false);
  if (is_spline(curve)) {
    range = {std::max(range.lower, whole.lower), std::min(range.upper, whole.upper)};
    const bool backwards = range.width() <= kWriterRounding * whole.width();
    if (backwards && start.Distance(curve->Value(whole.lower)) <= reach) range.lower = whole.lower;
    if (backwards && end.Distance(curve->Value(whole.upper)) <= reach) range.upper = whole.upper;
    if (range.lower - whole.lower <= kWriterRounding * whole.width()) range.lower = whole.lower;
    if (whole.upper - range.upper <= kWriterRounding * whole.width()) range.upper = whole.upper;
  } else if (curve->IsPeriodic() && range.width() <= Precision::PConfusion()) {
    ElCLib::AdjustPeriodic(whole.lower, whole.upper, Precision::PConfusion(), range.lower, range.upper);
  }
  return range;
}

}  // namespace

Source::Source(std::string_view text)
    : records(text), contexts(records), pairer(records), scales_(scales_of(records)) {}

CurveName Source::name_of(Index record) const {
  return {fmt::format("#{}", records[record].id), contexts.part(record)};
}

Context Source::context_of(Index record) const {
  Context context = contexts.of(record);
  if (scales_[record] < kLargestScale) {
    context.length *= scales_[record];
  } else {
    context.unit_fault = say("unknown-scale");
  }
  return context;
}

ParametrizedSurface Source::support_of(Index surface, Index user) {
  try {
    return pairer.support(surface, context_of(user), TrimmedParameters::kOfBasis);
  } catch (const Error&) {
    return {};
  }
}

SourceCurve Source::curve_of(Index record, std::optional<Approximation> spline, const Uses& uses,
                             const CleanOptions& options) const {
  const Context context = context_of(record);
  CurveUsage usage = {.unit = context.length,
                      .uncertainty = context.uncertainty,
                      .obstacle = uses.obstacle.empty() ? context.unit_fault : uses.obstacle,
                      .bounds_faces = !uses.pcurves.empty() || !uses.surfaces.empty(),
                      .seam = uses.seam};
  if (spline && usage.obstacle.empty()) usage.obstacle = own_obstacle(record, spline->curve, options);
  for (const Value& parameter : uses.parameters) usage.parameters.push_back(parameter.number);
  for (const Index end : spline ? uses.end_points : std::vector<Index>{}) {
    // A point that cannot be located may lie anywhere on the curve.
    usage.ends.push_back({located(end).value_or(gp_Pnt(Precision::Infinite(), 0, 0))});
  }
  SourceCurve curve = source_curve(name_of(record), std::move(spline), usage, options);
  if (context.uncertainty_record && context.uncertainty > 0)
    curve.context = records[*context.uncertainty_record].id;
  return curve;
}

Diagnostic Source::own_obstacle(Index record, const Curve& curve, const CleanOptions& options) const {
  // The share of the tolerance by which two readings of a curve may differ, and still be one curve.
  constexpr double kNegligible = 1e-2;
  if (!is_plain_spline(records, record)) return say("record-is-more-than-spline", records.label(record));
  const double shift = context_of(record).length * shift_by_closed_flag(curve);
  if (shift <= kNegligible * options.curve.tolerance || !is_flagged_closed(records, record)) return {};
  return say("false-closed-flag", shift);
}

std::optional<UsedPart> Source::used_part(Index record, const Uses& uses,
                                          const Handle(Geom_Curve) & curve) const {
  if (uses.edges.size() != 1 || uses.vertices.size() != 2) return {};
  const Value edge = records.attributes(*uses.edges.begin(), "EDGE_CURVE", 3);
  Index geometry = records.target(edge[0]);
  if (role_of(records, geometry) == Role::kSurfaceCurve) geometry = records.uses(geometry).front();
  UsedPart found;
  if (role_of(records, geometry) == Role::kTrimmedCurve) {
    found = {{}, geometry, records.attributes(geometry, "TRIMMED_CURVE", 1)[3].text == ".F."};
    geometry = records.uses(geometry).front();
  }
  const bool forward = (edge[1].text != ".F.") != found.reversed;
  const std::optional<gp_Pnt> start = located(uses.vertices[forward ? 0 : 1]);
  const std::optional<gp_Pnt> end = located(uses.vertices[forward ? 1 : 0]);
  if (geometry != record || !start || !end) return {};
  const Context context = contexts.of(record);
  found.range = range_between(curve, *start, *end,
                              std::max(context.uncertainty, Precision::Confusion()) / context.length);
  return found;
}

std::optional<gp_Pnt> Source::located(Index point) const {
  try {
    return to_pnt(read_point(records, point));
  } catch (const Error&) {
    return {};
  }
}

}  // namespace reparam::occt::step
