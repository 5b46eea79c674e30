#include "driver/driver.hpp"

#include <fmt/core.h>

namespace reparam::detail {

Outcome drive(const Subject& subject, const Target& target, Method& method) {
  constexpr int kMaxRounds = 64;
  const double tolerance = subject.options().tolerance;
  Outcome outcome = {.result = {},
                     .obstacle = fmt::format("the budget of {} refinements ran out", kMaxRounds)};
  Verdict best;
  for (int round = 0; round < kMaxRounds; ++round) {
    std::optional<Candidate> candidate = method.propose();
    if (!candidate) {
      outcome.obstacle = "the knots that it needs are too close for the numbers of its domain";
      break;
    }
    Deviation deviation =
        bound_deviation(subject.path(), candidate->path, candidate->coupling, tolerance, candidate->expected);
    Verdict verdict = target.judge(*candidate);
    if (deviation.faults.empty() && (!outcome.result || verdict.error < outcome.error)) {
      outcome.error = verdict.error;
      best = verdict;
      outcome.result = {std::move(candidate->curve),
                        {Status::kImproved, "", deviation.bound, verdict.speed, subject.length(),
                         ParameterMap(std::move(candidate->coupling))}};
      if (verdict.faults.empty()) {
        outcome.obstacle.clear();
        return outcome;
      }
    }
    std::vector<Fault> faults = std::move(deviation.faults);
    faults.insert(faults.end(), verdict.faults.begin(), verdict.faults.end());
    std::ranges::stable_sort(faults, {}, [](const Fault& fault) { return fault.t.lower; });
    if (std::optional<std::string> obstacle = method.refine(faults)) {
      outcome.obstacle = std::move(*obstacle);
      break;
    }
  }
  if (outcome.result && outcome.error > 1) {
    outcome.result->certificate.status = Status::kPartial;
    outcome.result->certificate.reason = fmt::format("{}: {}", target.miss(best), outcome.obstacle);
  }
  return outcome;
}

}  // namespace reparam::detail
