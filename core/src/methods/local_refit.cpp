#include "methods/local_refit.hpp"

#include "algebra/interval.hpp"
#include "fit/end_conditions.hpp"
#include "input/target_parametrization.hpp"
#include "refine/refinement.hpp"

namespace reparam::detail {
namespace {

int degree_for(const Options& options) {
  // Higher degrees converge faster, but extrapolate further and ring at the input's knots.
  constexpr int kQuasiDegree = 5;
  if (options.method == Method::kHermite) return 3;
  return std::max(options.continuity + 1,
                  options.method == Method::kQuasi ? std::min(kQuasiDegree, options.max_degree) : 3);
}

}  // namespace

LocalRefit::LocalRefit(const MeasuredCurve& input, const Singularities& singularities, Interval domain)
    : input_(&input),
      domain_(domain),
      origin_(input.path().origin(0)),
      degree_(degree_for(input.options())),
      seam_continuity_(input.options().method == Method::kHermite
                           ? std::min(1, seam_continuity(input, singularities))
                           : seam_continuity(input, singularities)) {
  for (SmoothSegment& segment : smooth_segments(input, singularities, seam_continuity_)) {
    const Interval x = {input.lengths().at(segment.t.lower), input.lengths().at(segment.t.upper)};
    const int spans = std::max(1, static_cast<int>(fewest_poles(segment.constraints)) - degree_);
    Part& part = parts_.emplace_back(Part{std::move(segment), {}});
    for (int j = 0; j <= spans; ++j) part.breaks.push_back(std::lerp(x.lower, x.upper, 1.0 * j / spans));
    spans_ += spans;
  }
  for (Part& part : parts_) settle(part);
}

void LocalRefit::build(Part& part) const {
  const Interval t = part.segment.t;
  const Wanted wanted = [&](double x) {
    const bool last = x >= part.breaks.back();
    const double at = last ? t.upper
                      : x <= part.breaks.front()
                          ? t.lower
                          : std::clamp(input_->lengths().parameter_at(x), t.lower, t.upper);
    const Jet jet = input_->path().jet(input_->path().locate(at, last), at, origin_);
    return Jet{jet.point, last            ? part.segment.constraints.end.tangent
                          : at == t.lower ? part.segment.constraints.start.tangent
                                          : unit(jet.velocity)};
  };
  const Method method = input_->options().method;
  part.spline = method == Method::kHermite ? hermite(part.breaks, wanted)
                                           : (method == Method::kQuasi ? quasi_interpolant : schoenberg)(
                                                 degree_, part.breaks, wanted);
  place_ends(wanted(part.breaks.front()).point, wanted(part.breaks.back()).point, part.segment.constraints,
             part.spline);
}

void LocalRefit::measure(Part& part) const {
  // Samples to a span. Each costs an inverse arc length; a peak that they miss costs a proof.
  constexpr int kSteps = 4;

  Curve::Data data = {.degree = degree_, .knots = part.spline.knots};
  for (const Vec& pole : part.spline.poles) data.poles.push_back(to_point(pole));
  const PiecewiseBezier path{Curve(std::move(data))};
  part.errors.assign(path.size(), 0);
  part.pairs = {{part.segment.t.lower, part.breaks.front()}};
  const auto check = [&](double t, double x) {
    const std::size_t j = path.locate(x);
    const Jet near = path.jet(j, x, {});
    const Vec miss = near.point - input_->path().jet(t, origin_).point;
    const double across = norm(cross(miss, unit(near.velocity))) /
                          std::min(part.segment.constraints.tolerance, kShareOfSpan * path.range(j).width());
    part.errors[j] = std::max({part.errors[j], across,
                               std::abs(norm(near.velocity) - 1) / part.segment.constraints.speed_tolerance});
  };
  for (std::size_t j = 0; j < path.size(); ++j) {
    for (int k = 1; k <= kSteps; ++k) {
      const double x = std::lerp(path.range(j).lower, path.range(j).upper, (k - 0.5) / kSteps);
      part.pairs.push_back(
          {std::clamp(input_->lengths().parameter_at(x), part.pairs.back().t, part.segment.t.upper), x});
      check(part.pairs.back().t, x);
    }
  }
  part.pairs.push_back({part.segment.t.upper, part.breaks.back()});
  for (const double t : seeds(*input_, part.segment.t)) check(t, input_->lengths().at(t));
}

bool LocalRefit::halve(Part& part, const std::function<bool(std::size_t)>& fails) {
  std::vector<Cut> wanted;
  for (std::size_t j = 0; j + 1 < part.breaks.size(); ++j) {
    const Interval span = {part.breaks[j], part.breaks[j + 1]};
    // The halves stay well above the shortest span, as these operators draw on points all over them.
    if (fails(j) && span.width() > 16 * input_->shortest_span()) wanted.push_back({j, middle(span), 1});
  }
  const std::size_t budget = input_->options().max_pieces;
  const std::vector<Cut> cuts = affordable(std::move(wanted), budget - std::min(budget, spans_));
  for (const Cut& cut : cuts) part.breaks.push_back(cut.at);
  std::inplace_merge(part.breaks.begin(), part.breaks.end() - std::ssize(cuts), part.breaks.end());
  spans_ += cuts.size();
  return !cuts.empty();
}

// A pole draws on the spans around it, so a short span may fail for its long neighbour. That one is halved
// instead.
void LocalRefit::settle(Part& part) {
  // A guard only: each round halves spans, and they reach the shortest allowed length in fewer rounds.
  constexpr int kMaxRounds = 64;
  const auto width = [&](std::size_t j) {
    return j < part.errors.size() ? part.breaks[j + 1] - part.breaks[j] : 0;
  };
  const std::size_t reach = input_->options().method == Method::kHermite ? 0 : degree_ - 1;
  for (int round = 0;; ++round) {
    build(part);
    measure(part);
    std::vector<bool> marked(part.errors.size());
    for (std::size_t j = 0; j < marked.size(); ++j) {
      std::size_t widest = j;
      for (std::size_t k = j - std::min(j, reach); k <= j + reach; ++k)
        // Neighbouring spans differ by powers of two, and a ratio of 2 does no harm.
        widest = width(k) > 3 * width(j) && width(k) > width(widest) ? k : widest;
      if (!(part.errors[j] <= 1)) marked[widest] = true;
    }
    if (round == kMaxRounds || !halve(part, [&](std::size_t j) { return marked[j]; })) return;
  }
}

std::vector<Candidate> LocalRefit::propose() {
  const auto placed = [&](double x) {
    return std::lerp(domain_.lower, domain_.upper, x / input_->length().value);
  };
  Curve::Data data = {.dimension = input_->curve().dimension(), .degree = degree_};
  std::vector<ParameterPair> pairs;
  for (const Part& part : parts_) {
    append(part.spline, origin_, placed, data);
    append(part.pairs, placed, pairs);
  }
  return refitted(*input_, std::move(data), pairs, input_->curve().periodic() ? seam_continuity_ : kClamped,
                  0);
}

std::optional<Diagnostic> LocalRefit::refine(std::span<const std::vector<Fault>> faults) {
  // If a span still fails its proof after so many halvings, more of them will not help.
  constexpr int kMaxRefinements = 12;
  bool any = false;
  std::vector<Fault> by_length = faults.front();
  for (Fault& fault : by_length)
    fault.t = {input_->lengths().at(fault.t.lower), input_->lengths().at(fault.t.upper)};
  FaultCursor cursor(by_length);
  for (Part& part : parts_) {
    const auto fails = [&](std::size_t j) {
      return cursor.in({part.breaks[j], part.breaks[j + 1]}) != nullptr;
    };
    if (refinements_ == kMaxRefinements || !halve(part, fails)) continue;
    settle(part);
    any = true;
  }
  ++refinements_;
  if (any) return {};
  return spent(spans_, input_->options());
}

}  // namespace reparam::detail
