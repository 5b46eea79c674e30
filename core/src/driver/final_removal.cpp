#include "driver/final_removal.hpp"

#include "removal/knot_removal.hpp"
#include "reparam/reparametrize.hpp"

namespace reparam::detail {
namespace {

/// How far the removal may move a result that has `left` of its tolerance.
double limit_for(const MeasuredCurve& result, double left, Removal removal) {
  constexpr double kShare = 0.95;  // Of what is left. The rest is for the slack of the second proof.
  // Of the smallest tolerance: enough for the knots that are redundant but for roundoff, and too little to
  // make an exact result inexact.
  constexpr double kRoundoff = 0.02;
  const double noise =
      kRoundoff * smallest_tolerance(result.curve()) + 16 * kEpsilon * norm(result.path().origin(0));
  return std::min(kShare * left, removal == Removal::kRoundoff ? noise : left);
}

struct Proof {
  double moved;
  Verdict verdict;
};

/// Nothing if the result with fewer knots moved too far, or serves the target worse than it did.
std::optional<Proof> prove(const MeasuredCurve& full, const Candidate& thinned, const Target& target,
                           double left, double error) {
  constexpr double kNoWorse =
      1.001;  // A target that was missed may be missed by this factor more: the proofs' slack.
  const Interval domain = thinned.path.domain();
  const Deviation moved = bound_deviation(full.path(), thinned.path, {domain, domain}, left);
  if (!moved.faults.empty()) return {};
  Verdict verdict = target.judge(thinned);
  if (!verdict.faults.empty() && (error <= 1 || verdict.error > kNoWorse * error)) return {};
  return Proof{moved.bound, std::move(verdict)};
}

}  // namespace

void remove_spare_knots(const Options& options, const Target& target, Removal removal,
                        std::span<double> errors, std::span<Result> results) {
  // Removal can spoil the speed, so it is tried again with smaller limits. Each attempt costs a proof, and
  // after these few the limits are too small to save much.
  constexpr int kAttempts = 4;
  constexpr double kShrink = 8;
  const std::vector<Curve> curves = curves_of(results);
  Options measuring = options;
  for (const Curve& curve : curves)
    measuring.tolerance = std::max(measuring.tolerance, smallest_tolerance(curve));
  const CurveFamily full(curves, measuring);
  const auto left = [&](std::size_t k) { return options.tolerance - results[k].certificate.deviation; };
  std::vector<double> limits(results.size());
  for (std::size_t k = 0; k < results.size(); ++k) limits[k] = limit_for(*full.rows()[k], left(k), removal);

  for (int attempt = 0; attempt < kAttempts; ++attempt) {
    std::vector<Curve::Data> rows = with_fewer_knots(full, limits);
    std::vector<Candidate> thinned = candidates_of(std::move(rows), results.front().certificate.map);
    if (thinned.empty() || thinned.front().curve.distinct_poles() >= curves.front().distinct_poles()) return;
    std::vector<Proof> proofs;
    for (std::size_t k = 0; k < results.size(); ++k) {
      std::optional<Proof> proof = prove(*full.rows()[k], thinned[k], target, left(k), errors[k]);
      if (!proof) break;
      proofs.push_back(std::move(*proof));
    }
    if (proofs.size() < results.size()) {
      for (double& limit : limits) limit /= kShrink;
      continue;
    }
    for (std::size_t k = 0; k < results.size(); ++k) {
      results[k].curve = std::move(thinned[k].curve);
      results[k].certificate.deviation += proofs[k].moved;
      results[k].certificate.speed = proofs[k].verdict.speed;
      errors[k] = proofs[k].verdict.error;
    }
    return;
  }
}

}  // namespace reparam::detail
