#include "driver/driver.hpp"

#include "driver/final_removal.hpp"
#include "say.hpp"

namespace reparam::detail {
namespace {

/// What the proofs say of one round's candidates.
struct Round {
  std::vector<Result> results;
  std::vector<double> errors;
  std::vector<std::vector<Fault>> faults;
  bool within = true;  ///< The shape tolerance.
  bool faultless = true;

  void add(const MeasuredCurve& input, const Target& target, Candidate candidate) {
    Deviation deviation = bound_deviation(input.path(), candidate.path, candidate.map,
                                          input.options().tolerance, candidate.expected);
    const Verdict verdict = target.judge(candidate);
    within = within && deviation.faults.empty();
    faultless = faultless && within && verdict.faults.empty();
    results.push_back(
        {std::move(candidate.curve),
         {Status::kImproved, "", deviation.bound, verdict.speed, input.length(), std::move(candidate.map)}});
    results.back().certificate.fairness = verdict.fairness;
    errors.push_back(verdict.error);
    std::vector<Fault>& all = faults.emplace_back(std::move(deviation.faults));
    all.insert(all.end(), verdict.faults.begin(), verdict.faults.end());
    std::ranges::stable_sort(all, {}, [](const Fault& fault) { return fault.t.lower; });
  }
};

}  // namespace

Outcome drive(std::span<const MeasuredCurve* const> inputs, const Target& target, Builder& method) {
  // A guard against a method that never gives up. Each has a budget of its own, which nearly always ends
  // first.
  constexpr int kMaxRounds = 64;
  std::optional<Diagnostic> obstacle;
  Round best;
  for (int count = 1; !obstacle; ++count) {
    std::vector<Candidate> candidates = method.propose();
    if (candidates.empty()) {
      obstacle = say("beyond-floating-point");
      break;
    }
    Round round;
    for (std::size_t i = 0; i < inputs.size(); ++i) round.add(*inputs[i], target, std::move(candidates[i]));
    obstacle = round.faultless       ? Diagnostic{}
               : count == kMaxRounds ? say("out-of-rounds", kMaxRounds)
                                     : method.refine(round.faults);
    if (round.within && (round.faultless || best.errors.empty() ||
                         std::ranges::max(round.errors) < std::ranges::max(best.errors)))
      best = std::move(round);
  }
  if (method.removal() != Removal::kNothing && !best.results.empty())
    remove_spare_knots(inputs.front()->options(), target, method.removal(), best.errors, best.results);
  for (std::size_t i = 0; i < best.results.size(); ++i) {
    if (best.errors[i] <= 1) continue;
    best.results[i].certificate.status = Status::kPartial;
    set_reason(best.results[i].certificate, say("target-missed", target.miss(best.errors[i]), *obstacle));
  }
  return {std::move(best.results), best.errors.empty() ? kInfinity : std::ranges::max(best.errors),
          std::move(*obstacle)};
}

std::optional<Curve> valid_curve(Curve::Data data) {
  try {
    return Curve(std::move(data));
  } catch (const Error&) {
    return {};
  }
}

std::vector<Candidate> candidates_of(std::vector<Curve::Data> rows, const ParameterMap& map) {
  std::vector<Candidate> all;
  for (Curve::Data& data : rows) {
    std::optional<Curve> curve = valid_curve(std::move(data));
    if (!curve) return {};
    PiecewiseBezier path(*curve);
    all.push_back({std::move(*curve), std::move(path), map});
  }
  return all;
}

void keep_ends(const Curve& input, Curve::Data& result) {
  if (result.poles.empty()) return;
  const auto& knots = input.knots();
  const Interval domain = input.domain();
  const bool clamped_start = knots[1] == domain.lower && knots[input.degree() + 1] > domain.lower;
  const bool clamped_end =
      knots[knots.size() - 2] == domain.upper && knots[input.poles().size() - 1] < domain.upper;
  result.poles.front() = clamped_start ? input.poles().front() : input.point(domain.lower);
  result.poles.back() = clamped_end ? input.poles().back() : input.point(domain.upper);
}

}  // namespace reparam::detail
