#include "methods/fixed_map_refit.hpp"

#include "algebra/interval.hpp"
#include "curve/periodic.hpp"
#include "input/target_parametrization.hpp"
#include "maps/substitution.hpp"
#include "methods/refit.hpp"

namespace reparam::detail {
namespace {

// A relative jump of the velocity that gets a C0 knot. A smaller one is rounded off, which costs some poles
// but keeps the result smooth.
constexpr double kJump = 0.05;
// Of the map's range, and of a row's mean speed: the slope of a shorter piece, or a slower speed, may be
// noise.
constexpr double kSliver = 1e-5;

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

bool jumps(const MeasuredCurve& row, const ParameterMap& map, double before, double after) {
  const double crawl = kSliver * row.length().value / map.range().width();
  return std::abs(after - before) > kJump * std::max(before, after) + crawl;
}

/// Where the results are to have a C0 knot: where any row has a corner, or the map makes its velocity jump.
std::vector<ParameterPair> kinks(const CurveFamily& family, const ParameterMap& map,
                                 const std::vector<Step>& steps) {
  std::vector<ParameterPair> cuts;
  for (const MeasuredCurve* row : family.rows()) {
    if (!row->degenerate()) {
      for (const Joint& corner : row->singularities().corners)
        cuts.push_back({corner.t, map.forward(corner.t)});
    }
    const PiecewiseBezier& path = row->path();
    for (std::size_t i = 1; i < steps.size(); ++i) {
      const double t = steps[i].t.lower;
      if (std::min(steps[i - 1].s.width(), steps[i].s.width()) < kSliver * map.range().width()) continue;
      const double before = path.speed(path.locate(t, true), t) * steps[i - 1].last;
      const double after = path.speed(path.locate(t), t) * steps[i].first;
      if (jumps(*row, map, before, after)) cuts.push_back({t, steps[i].s.lower});
    }
  }
  std::ranges::sort(cuts, {}, &ParameterPair::s);
  return cuts;
}

/// The velocity and the acceleration of a closed row under the map, as means of the two sides of its seam.
/// None if it has a corner there or its speed jumps.
std::vector<Vec> seam_derivatives(const MeasuredCurve& row, const ParameterMap& map) {
  // Of the range. The one-sided differences err by its square, and their roundoff grows by its inverse
  // square.
  constexpr double kStep = 1e-4;
  if (!row.degenerate() && !row.singularities().smooth_seam) return {};
  const auto from_side = [&](double end, double step) {
    const Vec origin = row.path().jet(map.inverse(end)).point;
    const Vec near = row.path().jet(map.inverse(end + step), origin).point;
    const Vec far = row.path().jet(map.inverse(end + 2 * step), origin).point;
    return std::array{(0.5 / step) * (4 * near - far), (1 / (step * step)) * (far - 2 * near)};
  };
  const Interval range = map.range();
  const std::array after = from_side(range.lower, kStep * range.width());
  const std::array before = from_side(range.upper, -kStep * range.width());
  if (jumps(row, map, norm(before[0]), norm(after[0]))) return {};
  return {0.5 * (before[0] + after[0]), 0.5 * (before[1] + after[1])};
}

/// What each row keeps at both sides of the seam: `count` derivatives, or none unless every row is smooth
/// there.
std::vector<EndCondition> seam_conditions(const CurveFamily& family, const ParameterMap& map, int count) {
  std::vector<EndCondition> conditions(family.rows().size());
  for (std::size_t k = 0; k < conditions.size() && count > 0; ++k) {
    conditions[k].derivatives = seam_derivatives(*family.rows()[k], map);
    if (conditions[k].derivatives.empty()) return std::vector<EndCondition>(conditions.size());
    conditions[k].derivatives.resize(count);  // Higher ones need only agree, so they are zero.
  }
  return conditions;
}

/// The part of the map between two kinks. Its samples are spread by whichever parameter the other is a
/// function of.
struct MapPart {
  ParameterMap map;
  ParameterPair from;
  ParameterPair to;
  bool by_s;

  [[nodiscard]] Interval range() const { return by_s ? Interval{from.s, to.s} : Interval{from.t, to.t}; }

  /// As a `Pairing`.
  ParameterPair operator()(double at) const {
    if (at == range().lower || at == range().upper) return at == range().lower ? from : to;
    return by_s ? ParameterPair{map.inverse(at), at} : ParameterPair{at, map.forward(at)};
  }

  /// The first places to sample: where the row's velocity changes, and twice on each of these steps of the
  /// map.
  [[nodiscard]] std::vector<double> places_on(const MeasuredCurve& row, std::span<const Step> steps) const {
    const Interval own = range();
    std::vector<double> places = seeds(row, {from.t, to.t});
    for (double& place : places) place = by_s ? std::clamp(map.forward(place), own.lower, own.upper) : place;
    places.insert(places.end(), {own.lower, own.upper});
    for (const Step& step : steps) {
      const Interval piece = by_s ? step.s : step.t;
      for (const double place : {piece.lower, middle(piece)})
        places.push_back(std::clamp(place, own.lower, own.upper));
    }
    std::ranges::sort(places);
    places.erase(std::unique(places.begin(), places.end()), places.end());
    return places;
  }
};

}  // namespace

FixedMapRefit::FixedMapRefit(const CurveFamily& family, ParameterMap map, Seam seam)
    : family_(&family), map_(std::move(map)), seam_continuity_(kClamped), fitter_(family.options()) {
  constexpr double kShare = 0.85;  // Of the tolerance. The rest is for peaks between the samples.
  const Interval range = map_.range();
  // No span is so short that rounding its knots changes it much, and a segment has room for many spans.
  const double resolution = 256 * kEpsilon * std::max(std::abs(range.lower), std::abs(range.upper));
  const double shortest = 1024 * resolution;
  const std::vector<Step> steps = steps_of(map_);
  std::vector<ParameterPair> cuts = kinks(family, map_, steps);
  std::erase_if(cuts, [&](const ParameterPair& cut) { return range.upper - cut.s < shortest; });
  cuts.push_back({map_.domain().upper, range.upper});

  const bool periodic = seam == Seam::kPeriodic && family.periodic();
  const std::vector<EndCondition> ends =
      seam_conditions(family, map_, periodic ? std::max(1, family.options().continuity) : 0);
  if (periodic) seam_continuity_ = static_cast<int>(ends.front().derivatives.size());

  ParameterPair from = {map_.domain().lower, range.lower};
  auto step = steps.begin();
  for (const ParameterPair& to : cuts) {
    if (to.s < range.upper && to.s - from.s < shortest) continue;
    const MapPart part = {map_, from, to, as<Substitution>(map_) != nullptr};
    const auto first_step = step;
    while (step != steps.end() && step->s.lower < to.s) ++step;
    std::vector<FitProblem> problems;
    for (std::size_t k = 0; k < ends.size(); ++k) {
      const MeasuredCurve& row = *family.rows()[k];
      problems.push_back({Samples(row.path(), part.places_on(row, {first_step, step}), part),
                          {.tolerance = kShare * family.options().tolerance,
                           .start = from.s == range.lower ? ends[k] : EndCondition{},
                           .end = to.s == range.upper ? ends[k] : EndCondition{}}});
    }
    fitter_.add(std::move(problems), resolution, {from.s, to.s});
    from = to;
  }
  fitter_.search();
}

std::vector<Candidate> FixedMapRefit::propose() {
  std::vector<Curve::Data> rows;
  for (const MeasuredCurve* row : family_->rows()) {
    Curve::Data data = fitter_.curve(rows.size(), row->curve().dimension());
    keep_ends(row->curve(), data);
    rows.push_back(seam_continuity_ == kClamped ? std::move(data) : wrapped(data, seam_continuity_));
  }
  std::vector<Candidate> found = candidates_of(std::move(rows), map_);
  for (std::size_t k = 0; k < found.size(); ++k) found[k].expected = fitter_.distance(k);
  return found;
}

std::optional<Diagnostic> FixedMapRefit::refine(std::span<const std::vector<Fault>> faults) {
  return refine_fit(fitter_, faults, family_->options());
}

}  // namespace reparam::detail
