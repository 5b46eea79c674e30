#include "methods/c1_knots.hpp"

#include "curve/periodic.hpp"
#include "remarks.hpp"
#include "reparam/reparametrize.hpp"

namespace reparam::detail {
namespace {

void miss(Certificate& certificate) {
  certificate.status = Status::kPartial;
  set_reason(certificate, as_clauses({certificate.reason_data, say("c0-knots-not-exact")}));
}

/// Whether the input has a joint that is no corner, but bent by more than roundoff. Only that is a reason for
/// an exact method to move a curve; a jump in speed beside a stop is not.
bool has_slight_kink(const Singularities& input) {
  constexpr double kStraight = 1e-11;  // In radians. Rounding off less stays below the smallest tolerance.
  const auto bent = [](const Joint& joint) { return joint.turn() > kStraight; };
  return input.features.zero_speeds.empty() &&
         std::ranges::count_if(input.features.joints, bent) > std::ranges::count_if(input.corners, bent);
}

}  // namespace

std::optional<C1Curve> with_c1_knots(const MeasuredCurve& input, C1Request request, double limit) {
  const Rows rows = rows_of(input.curve());
  for (int attempt = 0; attempt < kC1Attempts; ++attempt, request.tighten()) {
    C1Rows made = make_c1(rows, request);
    Curve::Data data = made.row(0, input.curve().dimension());
    if (request.equal_ends && made.seam == kNoSeam && !made.degree_ran_out)
      data.weights.back() = data.weights.front();
    if (std::ranges::min(data.weights) == std::ranges::max(data.weights)) data.weights.clear();
    std::optional<Curve> curve = valid_curve(std::move(data));
    if (!curve) continue;
    PiecewiseBezier path(*curve);
    const Deviation moved = bound_deviation(input.path(), path, made.map, limit);
    if (!moved.faults.empty()) continue;
    return C1Curve{{std::move(*curve), std::move(path), std::move(made.map)},
                   moved.bound,
                   made.exact,
                   made.degree_ran_out};
  }
  return {};
}

void lower_c0_knots(const MeasuredCurve& input, const Singularities& of_input, const Target& target,
                    Result& result) {
  constexpr double kShare = 0.5;  // Of what is left of the tolerance. The rest covers the estimate's error.
  if (c0_knots(result.curve.degree(), result.curve.knots()).empty()) return;
  Certificate& certificate = result.certificate;
  Options options = input.options();
  const double left = options.tolerance - certificate.deviation;
  options.tolerance = std::max(options.tolerance, smallest_tolerance(result.curve));
  const MeasuredCurve composed(result.curve, options);
  const Singularities singularities = composed.singularities();
  const std::vector<double> needless = composed.needless_c0_knots(singularities);
  if (needless.empty()) return;
  const std::size_t corners = composed.c0_knots().size() - needless.size();

  const bool kinked = has_slight_kink(of_input);
  const double allowed = kinked ? left : std::min(left, smallest_tolerance(result.curve));
  const int seam = result.curve.periodic() ? seam_continuity(result.curve) : 0;
  std::optional<C1Curve> made = with_c1_knots(composed,
                                              {.knots = needless,
                                               .tolerance = kShare * allowed,
                                               .seam = input.curve().periodic() ? seam : kNoSeam,
                                               .rescale = false,
                                               .equal_ends = singularities.closed},
                                              left);
  if (made ? made->degree_ran_out : result.curve.degree() > kMaxDegreeForC1)
    return add_note(certificate, say("c0-knots-for-degree"));
  if (!made) return miss(certificate);
  Candidate& candidate = made->candidate;
  candidate.map = certificate.map;
  const Verdict verdict = target.judge(candidate);
  if (certificate.status == Status::kImproved && !(verdict.error <= 1)) return miss(certificate);
  if (c0_knots(candidate.curve.degree(), candidate.curve.knots()).size() > corners) miss(certificate);
  if (kinked && !made->exact) add_note(certificate, say("joint-rounded"));
  certificate.deviation += made->deviation;
  certificate.speed = verdict.speed;
  result.curve = std::move(candidate.curve);
}

}  // namespace reparam::detail
