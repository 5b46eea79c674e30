#include "methods/fixed_map_refit.hpp"

#include "algebra/interval.hpp"
#include "input/target_parametrization.hpp"
#include "maps/substitution.hpp"
#include "methods/refit.hpp"

namespace reparam::detail {
namespace {

/// A piece of a map, with dt/ds at its two ends.
struct Step {
  Interval t;
  Interval s;
  double first;
  double last;
};

std::vector<Step> steps_of(const ParameterMap& map) {
  std::vector<Step> steps;
  if (const auto* coupling = as<Coupling>(map)) {
    for (const MapSegment& segment : coupling->segments())
      steps.push_back(
          {segment.t, segment.s, 1 / segment.slope(segment.t.lower), 1 / segment.slope(segment.t.upper)});
  } else {
    for (const Piece& piece : as<Substitution>(map)->pieces())
      steps.push_back({piece.t, piece.s, piece.slope(piece.s.lower), piece.slope(piece.s.upper)});
  }
  return steps;
}

/// Where the result is to have a C0 knot: at corners, and where the map makes the velocity jump.
std::vector<ParameterPair> kinks(const MeasuredCurve& input, const ParameterMap& map,
                                 const std::vector<Step>& steps) {
  constexpr double kJump = 0.05;    // A smaller one is rounded off.
  constexpr double kSliver = 1e-5;  // Of the range: the slope of a shorter piece may be noise.
  std::vector<ParameterPair> cuts;
  if (!input.degenerate()) {
    for (const Joint& corner : input.singularities().corners)
      cuts.push_back({corner.t, map.forward(corner.t)});
  }
  const PiecewiseBezier& path = input.path();
  const double crawl = kSliver * input.length().value / map.range().width();
  for (std::size_t i = 1; i < steps.size(); ++i) {
    const double t = steps[i].t.lower;
    if (std::min(steps[i - 1].s.width(), steps[i].s.width()) < kSliver * map.range().width()) continue;
    const double before = path.speed(path.locate(t, true), t) * steps[i - 1].last;
    const double after = path.speed(path.locate(t), t) * steps[i].first;
    if (std::abs(after - before) > kJump * std::max(before, after) + crawl)
      cuts.push_back({t, steps[i].s.lower});
  }
  std::ranges::sort(cuts, {}, &ParameterPair::s);
  return cuts;
}

}  // namespace

FixedMapRefit::FixedMapRefit(const MeasuredCurve& input, ParameterMap map)
    : input_(&input), map_(std::move(map)), fitter_(input.options()) {
  constexpr double kShare = 0.85;  // Of the tolerance. The rest is for peaks between the samples.
  const Interval range = map_.range();
  const double resolution = 256 * kEpsilon * std::max(std::abs(range.lower), std::abs(range.upper));
  const std::vector<Step> steps = steps_of(map_);
  std::vector<ParameterPair> cuts = kinks(input, map_, steps);
  std::erase_if(cuts, [&](const ParameterPair& cut) { return range.upper - cut.s < 1024 * resolution; });
  cuts.push_back({map_.domain().upper, range.upper});
  // Samples are spread by whichever parameter the other is a function of.
  const bool by_s = as<Substitution>(map_) != nullptr;
  ParameterPair from = {map_.domain().lower, range.lower};
  auto step = steps.begin();
  for (const ParameterPair& to : cuts) {
    if (to.s < range.upper && to.s - from.s < 1024 * resolution) continue;
    const Interval own = by_s ? Interval{from.s, to.s} : Interval{from.t, to.t};
    std::vector<double> places = seeds(input, {from.t, to.t});
    for (double& place : places) place = by_s ? std::clamp(map_.forward(place), own.lower, own.upper) : place;
    places.insert(places.end(), {own.lower, own.upper});
    for (; step != steps.end() && step->s.lower < to.s; ++step) {
      const Interval piece = by_s ? step->s : step->t;
      for (const double place : {piece.lower, middle(piece)})
        places.push_back(std::clamp(place, own.lower, own.upper));
    }
    std::ranges::sort(places);
    places.erase(std::unique(places.begin(), places.end()), places.end());
    const auto pairing = [this, from, to, own, by_s](double at) {
      if (at == own.lower || at == own.upper) return at == own.lower ? from : to;
      return by_s ? ParameterPair{map_.inverse(at), at} : ParameterPair{at, map_.forward(at)};
    };
    std::vector<FitProblem> problems;
    problems.push_back({Samples(input.path(), places, pairing), {kShare * input.options().tolerance}});
    fitter_.add(std::move(problems), resolution, {from.s, to.s});
    from = to;
  }
  fitter_.search();
}

std::vector<Candidate> FixedMapRefit::propose() {
  Curve::Data data = fitter_.curve(0, input_->curve().dimension());
  keep_ends(input_->curve(), data);
  std::vector<Candidate> found;
  if (std::optional<Curve> curve = valid_curve(std::move(data))) {
    PiecewiseBezier path(*curve);
    found.push_back({std::move(*curve), std::move(path), map_, fitter_.distance(0)});
  }
  return found;
}

std::optional<std::string> FixedMapRefit::refine(std::span<const std::vector<Fault>> faults) {
  return refine_fit(fitter_, faults, input_->options());
}

}  // namespace reparam::detail
