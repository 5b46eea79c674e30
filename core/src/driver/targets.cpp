#include "driver/targets.hpp"

#include <fmt/core.h>

#include "proof/speed.hpp"

namespace reparam::detail {

Interval result_domain(const Subject& subject) {
  if (subject.options().domain == Domain::kKeep) return subject.path().domain();
  return {0, subject.options().domain == Domain::kUnit ? 1 : subject.length().value};
}

Verdict EvenSpeed::judge(const Candidate& candidate) const {
  const double limit = kShare * options_.speed_tolerance;
  const SpeedBounds speed =
      bound_speed(candidate.path, LengthTable(candidate.path).total(), speed_precision(options_), limit);
  Verdict verdict = {departure(speed.overall) / options_.speed_tolerance, speed.overall};
  for (std::size_t j = 0; j < speed.spans.size(); ++j) {
    if (departure(speed.spans[j]) <= limit) continue;
    const Interval s = candidate.path.range(j);
    verdict.faults.push_back({{candidate.coupling.inverse(s.lower), candidate.coupling.inverse(s.upper)},
                              departure(speed.spans[j]) / limit});
  }
  return verdict;
}

std::string EvenSpeed::miss(const Verdict& verdict) const {
  return fmt::format("the speed is still up to {:.3g}% off its mean", 100 * departure(verdict.speed));
}

Verdict AnySpeed::judge(const Candidate& candidate) const {
  return {
      0, bound_speed(candidate.path, LengthTable(candidate.path).total(), speed_precision(options_)).overall};
}

}  // namespace reparam::detail
