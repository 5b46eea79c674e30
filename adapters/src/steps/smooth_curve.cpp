#include <Precision.hxx>
#include <algorithm>

#include "geometry/knots.hpp"
#include "reparam/heal.hpp"
#include "reparam/reparametrize.hpp"
#include "say.hpp"
#include "steps/steps.hpp"

namespace reparam::occt {
namespace {

/// A curve is first tried within half the gap that its edge has anyway, so that an exact edge stays exact.
Result healed(const SourceCurve& source, Options options) {
  const Curve& curve = source.spline.value();
  const double least = smallest_tolerance(curve);
  const double loosest = std::max(options.tolerance, least);
  const double gap = source.imported ? source.imported->gap : source.declared_gap;
  options.tolerance =
      tolerance_within(loosest, std::max(gap, Precision::Confusion()) / source.unit / 2, least);
  options.simplify = false;
  Result result = reparam::heal(curve, options);
  if (!result.certificate.reason.empty() && options.tolerance < loosest) {
    options.tolerance = loosest;
    result = reparam::heal(curve, options);
  }
  if (!result.certificate.changed() && source.c0 && c0_knots(curve).empty()) {  // Trimming it is enough.
    result.certificate.status = Status::kImproved;
    result.certificate.deviation = least;
  }
  return result;
}

}  // namespace

bool smooth_curve(Edge& edge) {
  const SourceCurve& source = edge.source();
  if (!source.spline) return false;
  Options options = edge.options().curve;
  options.tolerance = (kCurveShare * edge.tolerance() - source.slack) / source.unit;
  Diagnostic failure = failure_of([&] {
    Result result = healed(source, options);
    if (!result.certificate.changed()) {
      edge.repair.spline = std::move(result);
      return;
    }
    if (const Diagnostic objection = edge.objection(result); !objection.empty()) throw Error(objection);
    if (result.certificate.deviation > options.tolerance) throw Error(say("tolerance-below-roundoff"));
    const double moved = source.unit * result.certificate.deviation + source.slack + edge.surface_move();
    edge.replace_curve(std::move(result), close_allowance(moved, edge.tolerance()));
    edge.repair.turns_ends = true;
  });
  if (!failure.empty()) edge.keep_curve(std::move(failure));
  return edge.repair.changes_curve();
}

}  // namespace reparam::occt
