#include "driver/targets.hpp"

#include "proof/length_error.hpp"
#include "proof/speed.hpp"
#include "say.hpp"

namespace reparam::detail {
namespace {

Fault fault_at(const Candidate& candidate, Interval s, double excess) {
  return {{candidate.map.inverse(s.lower), candidate.map.inverse(s.upper)}, excess};
}

}  // namespace

Interval result_domain(const MeasuredCurve& input) {
  if (input.options().domain == Domain::kKeep) return input.path().domain();
  return {0, input.options().domain == Domain::kUnit ? 1 : input.length().value};
}

Verdict EvenSpeed::judge(const Candidate& candidate) const {
  const double limit = kShare * options_.speed_tolerance;
  Verdict verdict = cuts_.size() > 2 ? AnySpeed(options_).judge(candidate) : Verdict{};
  const auto check = [&](const PiecewiseBezier& path) {
    const SpeedBounds speed = bound_speed(path, LengthTable(path).total(), speed_precision(options_), limit);
    verdict.error = weaker(verdict.error, departure(speed.overall) / options_.speed_tolerance);
    for (std::size_t j = 0; j < speed.spans.size(); ++j) {
      if (departure(speed.spans[j]) > limit)
        verdict.faults.push_back(fault_at(candidate, path.range(j), departure(speed.spans[j]) / limit));
    }
    return speed.overall;
  };
  if (cuts_.size() <= 2) verdict.speed = check(candidate.path);
  for (std::size_t i = 1; cuts_.size() > 2 && i < cuts_.size(); ++i)
    check(PiecewiseBezier(candidate.curve.segment({cuts_[i - 1], cuts_[i]})));
  return verdict;
}

Diagnostic EvenSpeed::miss(double error) const {
  return say("speed-uneven", 100 * error * options_.speed_tolerance);
}

Verdict TrueLength::judge(const Candidate& candidate) const {
  const double limit = EvenSpeed::kShare * options_.length_tolerance;
  const LengthTable lengths(candidate.path);
  Verdict verdict = {0, bound_speed(candidate.path, lengths.total(), speed_precision(options_)).overall};
  // Bounds within 1% of the limit fit into what kShare leaves.
  const std::vector<double> errors = bound_length_error(candidate.path, lengths, 0.01 * limit);
  for (std::size_t j = 0; j < errors.size(); ++j) {
    verdict.error = weaker(verdict.error, errors[j] / options_.length_tolerance);
    if (!(errors[j] <= limit))
      verdict.faults.push_back(fault_at(candidate, candidate.path.range(j), errors[j] / limit));
  }
  return verdict;
}

Diagnostic TrueLength::miss(double error) const {
  return say("parameter-off-length", error * options_.length_tolerance);
}

Verdict AnySpeed::judge(const Candidate& candidate) const {
  return {
      0, bound_speed(candidate.path, LengthTable(candidate.path).total(), speed_precision(options_)).overall};
}

}  // namespace reparam::detail
