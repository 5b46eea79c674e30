#include "fit/knot_search.hpp"

#include "fit/end_conditions.hpp"
#include "fit/knot_plan.hpp"

namespace reparam::detail {
namespace {

std::vector<ParameterPair> pairs_of(const Samples& samples) {
  std::vector<ParameterPair> pairs;
  pairs.reserve(samples.all().size());
  for (const Sample& sample : samples.all()) pairs.push_back({sample.t, sample.x});
  return pairs;
}

std::size_t whole(double demand) { return static_cast<std::size_t>(std::ceil(demand)); }

std::optional<Solution> line_of(const Samples& samples, const FitConstraints& constraints, int degree) {
  constexpr double kParallel = 1e-8;  // Radians: the noise that files put into the tangents of a line.
  constexpr double kStraight = 1e-6;  // And into its curvature, times the length.
  const Vec start = samples.all().front().point;
  const Vec chord = samples.all().back().point - start;
  const Interval range = samples.range();
  for (const EndCondition* end : {&constraints.start, &constraints.end}) {
    if (angle(end->tangent, chord) > kParallel || end->derivatives.size() > 1) return {};
    if (!end->derivatives.empty() &&
        !(norm(range.width() * end->derivatives.front() - chord) <= kParallel * norm(chord)))
      return {};
    if (end->curvature && norm(*end->curvature) * norm(chord) > kStraight) return {};
  }
  const auto bends = [&](const Sample& sample) {
    return std::abs(sample.comb) > constraints.fairing.share * sample.allowance.error;
  };
  if (constraints.fairing.share > 0 && std::ranges::any_of(samples.all(), bends)) return {};
  if (constraints.slides() &&
      !(std::abs(norm(chord) / (constraints.speed * range.width()) - 1) < constraints.speed_tolerance))
    return {};
  Solution line = {{Spline::on(degree, {range.lower, range.upper}), {0}, 0}, pairs_of(samples)};
  for (std::size_t i = 0; i < line.pairs.size(); ++i) {
    const Vec offset = samples.all()[i].point - start;
    double& x = line.pairs[i].s;
    if (constraints.slides() && i > 0 && i + 1 < line.pairs.size()) {
      x = std::clamp(range.lower + range.width() * dot(offset, chord) / dot(chord, chord),
                     line.pairs[i - 1].s, range.upper);
    }
    line.fit.distance =
        std::max(line.fit.distance, norm(offset - ((x - range.lower) / range.width()) * chord));
    if (!(line.fit.distance <= constraints.tolerance)) return {};
  }
  for (int i = 0; i <= degree; ++i)
    line.fit.spline.poles[i] = start + (static_cast<double>(i) / degree) * chord;
  return line;
}

}  // namespace

void Solution::add(Solution other) {
  for (std::size_t j = 0; j < fit.errors.size(); ++j)
    fit.errors[j] = std::max(fit.errors[j], other.fit.errors[j]);
  fit.worst = std::max(fit.worst, other.fit.worst);
  others.push_back(std::move(other));
}

KnotSearch::KnotSearch(std::vector<FitProblem> problems, double resolution, LeastSquares& solver)
    : problems_(std::move(problems)), resolution_(resolution), solver_(&solver) {}

std::size_t KnotSearch::fewest_spans(int degree) const {
  return std::max<std::size_t>(fewest_poles(problems_.front().constraints), degree + 1) - degree;
}

std::optional<Solution> KnotSearch::straight(int degree) const {
  std::optional<Solution> all;
  for (const auto& [samples, constraints] : problems_) {
    std::optional<Solution> line = line_of(samples, constraints, degree);
    if (!line) return {};
    if (all)
      all->add(std::move(*line));
    else
      all = std::move(line);
  }
  return all;
}

int KnotSearch::least_useful_degree() const {
  const FitConstraints& constraints = problems_.front().constraints;
  const bool curved = (constraints.start.curvature || constraints.end.curvature) && !straight(1);
  return curved ? static_cast<int>(fewest_poles(constraints)) - 1 : 0;
}

Solution KnotSearch::fit(int degree, std::vector<double> breaks) {
  if (problems_.front().constraints.mirror) {
    const double sum = breaks.front() + breaks.back();
    for (std::size_t i = 1, k = breaks.size() - 2; i <= k; ++i, --k) {
      breaks[i] = (breaks[i] + (sum - breaks[k])) / 2;
      breaks[k] = sum - breaks[i];
    }
  }
  const auto solve = [&](FitProblem& problem) {
    return Solution{solver_->fit(problem.samples, problem.constraints, degree, breaks),
                    pairs_of(problem.samples)};
  };
  Solution solution = solve(problems_.front());
  for (FitProblem& problem : std::span(problems_).subspan(1)) solution.add(solve(problem));
  return solution;
}

Solution KnotSearch::simplest(int degree) {
  if (auto line = straight(degree)) return *line;
  const std::size_t spans = fewest_spans(degree);
  const Interval range = samples().range();
  std::vector<double> breaks;
  for (std::size_t j = 0; j <= spans; ++j) {
    breaks.push_back(
        std::lerp(range.lower, range.upper, static_cast<double>(j) / static_cast<double>(spans)));
  }
  return fit(degree, breaks);
}

Solution KnotSearch::mend(Solution solution, std::size_t max_spans) {
  // Each round is a fit. This is enough to halve the spans at a tight turn down to the resolution.
  constexpr int kMaxRounds = 80;
  // Rounds without progress. The error may stay level for many while the spans close in on a tight turn,
  // and each of those rounds adds only a few spans.
  constexpr int kPatience = 24;
  // Poles may multiply by this without progress. More only costs time on a hopeless fit.
  constexpr std::size_t kMaxGrowth = 4;
  Solution best = solution;
  int since_best = 0;
  for (int round = 0; round < kMaxRounds && !solution.good() && since_best++ < kPatience; ++round) {
    if (solution.poles() > kMaxGrowth * (best.poles() + kPatience)) break;
    std::vector<double> breaks = KnotPlan(solution.fit).mended();
    if (breaks.size() > max_spans + 1 || !resolves(breaks)) break;
    solution = fit(solution.fit.spline.degree, breaks);
    // A gain of under a tenth is not worth the poles that it took.
    if (solution.fit.worst < 0.9 * best.fit.worst || solution.good()) {
      best = solution;
      since_best = 0;
    }
  }
  return best;
}

bool KnotSearch::resolves(const std::vector<double>& breaks) const {
  return std::ranges::adjacent_find(breaks, [&](double a, double b) { return b - a < resolution_; }) ==
         breaks.end();
}

// Levelling takes many fits to crowd knots into a tight turn. The tangents of the samples show such turns
// without any fit.
std::optional<Solution> KnotSearch::around_turns(int degree, std::size_t max_spans) {
  // Radians to a span. Finer would start with needless spans, and coarser takes more rounds.
  constexpr double kTurn = 0.3;
  if (!problems_.front().constraints.slides()) return {};
  // The breaks of all curves are merged. One is left out if those so far are already as dense there, or have
  // one close to it. Otherwise many similar sections would each add their own.
  std::vector<double> turns = samples().turning_points(kTurn);
  for (const FitProblem& problem : std::span(problems_).subspan(1)) {
    const std::vector<double> own = problem.samples.turning_points(kTurn);
    std::vector<double> more = turns;
    for (std::size_t i = 1; i + 1 < own.size(); ++i) {
      const auto next = std::ranges::upper_bound(turns, own[i]);
      const bool sparse = *next - next[-1] > own[i + 1] - own[i - 1];
      const double clear = std::min(own[i] - own[i - 1], own[i + 1] - own[i]) / 2;
      if (sparse && std::min(*next - own[i], own[i] - next[-1]) > clear) more.push_back(own[i]);
    }
    std::ranges::sort(more);
    turns = std::move(more);
  }
  const std::vector<double> breaks = graded(turns, 4 * resolution_);
  if (breaks.size() <= fewest_spans(degree) || breaks.size() > max_spans) return {};
  return fit(degree, breaks);
}

Solution KnotSearch::search(int degree, const Solution& guide, std::size_t max_spans) {
  // A round may multiply the spans by four, so these reach any budget. Then `mend` takes over.
  constexpr int kMaxRounds = 12;
  // Levelling has stalled if it twice asks for no more spans while the error is under this many tolerances.
  // With a larger error, the knots are still moving to where they are needed.
  constexpr double kNear = 2;
  Solution solution = guide.fit.spline.degree == degree ? guide : simplest(degree);
  if (solution.good()) return solution;
  if (std::optional<Solution> start = around_turns(degree, max_spans)) solution = std::move(*start);
  bool stalled = false;
  for (int round = 0; round < kMaxRounds && !solution.good(); ++round) {
    const KnotPlan plan(solution.fit);
    const std::size_t spans = solution.fit.spline.spans();
    const std::size_t wanted = std::max({whole(plan.demand()), spans, fewest_spans(degree), std::size_t{2}});
    if (wanted > max_spans || (wanted == spans && solution.fit.worst < kNear && std::exchange(stalled, true)))
      break;
    const std::vector<double> breaks = plan.levelled(wanted);
    if (!resolves(breaks)) break;
    solution = fit(degree, breaks);
  }
  solution = mend(std::move(solution), max_spans);
  if (!solution.good()) return solution;
  std::optional<Solution> smaller = with_fewer_poles(degree, solution);
  return smaller ? std::move(*smaller) : std::move(solution);
}

std::optional<Solution> KnotSearch::with_fewer_poles(int degree, const Solution& guide) {
  // These two trade time for poles. On real edges, a failure less saves 7% of the fitting and costs 1% more
  // poles; asking for a twelfth of the poles does about the same.
  constexpr int kMaxFailures = 3;
  constexpr std::size_t kWorthwhile = 16;  // A trial has to save more than one pole in so many.
  constexpr double kHope = 0.1;  // A demand that is this little over a whole number is often met by that.
  const std::size_t fewest = std::max<std::size_t>(fewest_spans(degree), 2);  // `simplest` tries one span.
  std::optional<Solution> best;
  KnotPlan plan(guide.fit);
  std::size_t failed = 0;  // The spans of the last trial, if it failed.
  for (int failures = 0; failures < kMaxFailures;) {
    const std::size_t poles = best ? best->poles() : guide.poles();
    const std::size_t spare = poles - 1 - poles / kWorthwhile;
    if (spare < fewest + degree) break;
    const std::size_t most = spare - degree;
    // The errors of another degree tell where knots are needed, but not how many.
    const std::size_t demand = plan.degree() == degree ? whole(plan.demand() - kHope) : most;
    if (demand > most) break;
    const std::size_t spans = std::clamp(std::max(demand, failed + 1), fewest, most);
    const std::vector<double> breaks = plan.levelled(spans);
    if (!resolves(breaks)) break;
    Solution next = fit(degree, breaks);
    plan = KnotPlan(next.fit);
    failed = next.good() ? 0 : spans;
    if (next.good())
      best = std::move(next);
    else
      ++failures;
  }
  return best;
}

std::optional<Solution> KnotSearch::tighten(const Solution& solution,
                                            std::span<const std::vector<Fault>> faults, double factor,
                                            std::size_t max_spans) {
  bool any = false;
  for (std::size_t k = 0; k < problems_.size(); ++k) {
    auto& [samples, constraints] = problems_[k];
    const Interval t = {samples.all().front().t, samples.all().back().t};
    auto fault = std::ranges::lower_bound(faults[k], t.lower, {}, [](const Fault& f) { return f.t.lower; });
    if (fault != faults[k].begin() && fault[-1].t.upper > t.lower) --fault;
    std::vector<Interval> ranges;
    for (; fault != faults[k].end() && fault->t.lower <= t.upper; ++fault) ranges.push_back(fault->t);
    if (ranges.empty()) continue;
    samples.crowd(ranges);
    constraints.tolerance *= factor;
    constraints.speed_tolerance *= factor;
    constraints.fairing.share *= factor;
    any = true;
  }
  if (!any) return {};
  const int degree = solution.fit.spline.degree;
  if (auto line = straight(degree)) return line;
  return degree < 3 ? Solution{{solution.fit.spline}, {}}
                    : mend(fit(degree, solution.fit.spline.breaks()), max_spans);
}

}  // namespace reparam::detail
