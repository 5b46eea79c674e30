#include "methods/local.hpp"

#include "algebra/interval.hpp"
#include "fit/end_conditions.hpp"
#include "input/target_parametrization.hpp"

namespace reparam::detail {
namespace {

int degree_for(const Options& options) {
  constexpr int kQuasiDegree = 5;
  if (options.method == Method::kHermite) return 3;
  return std::max(options.continuity + 1,
                  options.method == Method::kQuasi ? std::min(kQuasiDegree, options.max_degree) : 3);
}

}  // namespace

Local::Local(const Subject& subject, const Shape& shape, Interval domain)
    : subject_(&subject),
      domain_(domain),
      origin_(subject.path().origin(0)),
      degree_(degree_for(subject.options())),
      seam_continuity_(subject.options().method == Method::kHermite
                           ? std::min(1, seam_continuity(subject, shape))
                           : seam_continuity(subject, shape)) {
  for (Leg& leg : legs_of(subject, shape, seam_continuity_)) {
    const Interval x = {subject.lengths().at(leg.t.lower), subject.lengths().at(leg.t.upper)};
    const int spans = std::max(1, static_cast<int>(fewest_poles(leg.goal)) - degree_);
    Part& part = parts_.emplace_back(Part{std::move(leg), {}});
    for (int j = 0; j <= spans; ++j) part.breaks.push_back(std::lerp(x.lower, x.upper, 1.0 * j / spans));
    spans_ += spans;
  }
  for (Part& part : parts_) settle(part);
}

void Local::build(Part& part) const {
  const Interval t = part.leg.t;
  const Wanted wanted = [&](double x) {
    const bool last = x >= part.breaks.back();
    const double at = last ? t.upper
                      : x <= part.breaks.front()
                          ? t.lower
                          : std::clamp(subject_->lengths().parameter_at(x), t.lower, t.upper);
    const Jet jet = subject_->path().jet(subject_->path().locate(at, last), at, origin_);
    return Jet{jet.point, last            ? part.leg.goal.end.tangent
                          : at == t.lower ? part.leg.goal.start.tangent
                                          : unit(jet.velocity)};
  };
  const Method method = subject_->options().method;
  part.spline = method == Method::kHermite ? hermite(part.breaks, wanted)
                                           : (method == Method::kQuasi ? quasi_interpolant : schoenberg)(
                                                 degree_, part.breaks, wanted);
  place_ends(wanted(part.breaks.front()).point, wanted(part.breaks.back()).point, part.leg.goal, part.spline);
}

void Local::measure(Part& part) const {
  constexpr int kSteps = 4;
  constexpr double kShareOfSpan = 0.02;  // As for a least squares fit.
  Curve::Data data = {.degree = degree_, .knots = part.spline.knots};
  for (const Vec& pole : part.spline.poles) data.poles.push_back(to_point(pole));
  const Path path{Curve(std::move(data))};
  part.errors.assign(path.size(), 0);
  part.anchors = {{part.leg.t.lower, part.breaks.front()}};
  const auto check = [&](double t, double x) {
    const std::size_t j = path.locate(x);
    const Jet near = path.jet(j, x, {});
    const Vec miss = near.point - subject_->path().jet(t, origin_).point;
    const double across = norm(cross(miss, unit(near.velocity))) /
                          std::min(part.leg.goal.tolerance, kShareOfSpan * path.range(j).width());
    part.errors[j] =
        std::max({part.errors[j], across, std::abs(norm(near.velocity) - 1) / part.leg.goal.speed_tolerance});
  };
  for (std::size_t j = 0; j < path.size(); ++j) {
    for (int k = 1; k <= kSteps; ++k) {
      const double x = std::lerp(path.range(j).lower, path.range(j).upper, (k - 0.5) / kSteps);
      part.anchors.push_back(
          {std::clamp(subject_->lengths().parameter_at(x), part.anchors.back().t, part.leg.t.upper), x});
      check(part.anchors.back().t, x);
    }
  }
  part.anchors.push_back({part.leg.t.upper, part.breaks.back()});
  for (const double t : seeds(*subject_, part.leg.t)) check(t, subject_->lengths().at(t));
}

bool Local::halve(Part& part, const std::function<bool(std::size_t)>& fails) {
  std::vector<double> breaks = {part.breaks.front()};
  for (std::size_t j = 0; j + 1 < part.breaks.size(); ++j) {
    const Interval span = {part.breaks[j], part.breaks[j + 1]};
    if (fails(j) && spans_ < subject_->options().max_pieces &&
        span.width() > 16 * subject_->shortest_span()) {
      breaks.push_back(middle(span));
      ++spans_;
    }
    breaks.push_back(span.upper);
  }
  return std::exchange(part.breaks, std::move(breaks)).size() < part.breaks.size();
}

// A pole draws on the spans around it, so a short span may fail for its long neighbour. That one is halved
// instead.
void Local::settle(Part& part) {
  constexpr int kMaxRounds = 64;
  const auto width = [&](std::size_t j) {
    return j < part.errors.size() ? part.breaks[j + 1] - part.breaks[j] : 0;
  };
  const std::size_t reach = subject_->options().method == Method::kHermite ? 0 : degree_ - 1;
  for (int round = 0;; ++round) {
    build(part);
    measure(part);
    std::vector<bool> marked(part.errors.size());
    for (std::size_t j = 0; j < marked.size(); ++j) {
      std::size_t widest = j;
      for (std::size_t k = j - std::min(j, reach); k <= j + reach; ++k)
        widest = width(k) > 3 * width(j) && width(k) > width(widest) ? k : widest;
      if (!(part.errors[j] <= 1)) marked[widest] = true;
    }
    if (round == kMaxRounds || !halve(part, [&](std::size_t j) { return marked[j]; })) return;
  }
}

std::vector<Candidate> Local::propose() {
  const auto placed = [&](double x) {
    return std::lerp(domain_.lower, domain_.upper, x / subject_->length().value);
  };
  Curve::Data data = {.dimension = subject_->curve().dimension(), .degree = degree_};
  std::vector<Anchor> anchors;
  for (const Part& part : parts_) {
    append(part.spline, origin_, placed, data);
    append(part.anchors, placed, anchors);
  }
  return refitted(*subject_, std::move(data), anchors,
                  subject_->curve().periodic() ? seam_continuity_ : kClamped, 0);
}

std::optional<std::string> Local::refine(std::span<const std::vector<Fault>> faults) {
  constexpr int kMaxRefinements = 12;
  bool any = false;
  auto fault = faults.front().begin();
  for (Part& part : parts_) {
    const auto fails = [&](std::size_t j) {
      while (fault != faults.front().end() && subject_->lengths().at(fault->t.upper) <= part.breaks[j])
        ++fault;
      return fault != faults.front().end() && subject_->lengths().at(fault->t.lower) < part.breaks[j + 1];
    };
    if (refinements_ == kMaxRefinements || !halve(part, fails)) continue;
    settle(part);
    any = true;
  }
  ++refinements_;
  if (any) return {};
  return spent(spans_, subject_->options());
}

}  // namespace reparam::detail
