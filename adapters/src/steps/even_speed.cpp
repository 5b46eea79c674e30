// The curve and its pcurves share one budget: the curve may spend most, and the pcurves the rest. The budget
// is the tolerance, unless the edge has a property that a refit would cost it. Each such property is a
// `Guard`, which lowers the budget and tests the result. Where no refit passes, an exact method is tried.
#include <Precision.hxx>
#include <algorithm>
#include <cmath>
#include <utility>

#include "batch/parallel.hpp"
#include "gap/sampler.hpp"
#include "geometry/conic.hpp"
#include "geometry/knots.hpp"
#include "repair/margins.hpp"
#include "repair/report.hpp"
#include "reparam/reparametrize.hpp"
#include "say.hpp"
#include "steps/steps.hpp"

namespace reparam::occt {
namespace {

/// Of the budget. A pcurve's error is mostly along the edge, where it adds little to the curve's.
constexpr double kCurveShare = 0.85;
/// What an exact method may add to a gap, in millimetres.
constexpr double kRoundoffGap = 2e-9;

/// If so, it is sure to need cleaning. Otherwise only the proof can tell.
bool is_plainly_uneven(const Curve& curve, const Options& options) {
  constexpr int kSteps = 8;
  Interval speeds = {INFINITY, 0};
  for (int i = 0; i <= kSteps; ++i) {
    const Point velocity =
        curve.derivative(std::lerp(curve.domain().lower, curve.domain().upper, 1.0 * i / kSteps));
    const double speed = std::hypot(velocity[0], velocity[1], velocity[2]);
    speeds = {std::min(speeds.lower, speed), std::max(speeds.upper, speed)};
  }
  return speeds.width() > options.speed_tolerance * (speeds.lower + speeds.upper);
}

/// The options for the core, but for the tolerance.
Options options_for(const SourceCurve& curve, const CleanOptions& options) {
  constexpr double kFinestSpeed = 1e-7;  // The least that the core accepts.
  Options found = options.curve;
  // Then the speed anywhere, over the mean of any part, is within the speed tolerance.
  if (curve.used_in_part)
    found.speed_tolerance = std::max(kFinestSpeed, found.speed_tolerance / (2 + found.speed_tolerance));
  return found;
}

/// Something that an edge has to keep.
struct Guard {
  Diagnostic property;
  double budget;  ///< With which a refit is likely to keep it.
  std::function<bool(const EdgeRepair&)> holds;
  bool forceable = true;
};

Guard gap_within(double widest, double gap, Diagnostic property, bool forceable) {
  constexpr double kOfWidest = 0.9;  // The rest is for an importer's rounding of the edge's range.
  const double limit = std::max(widest, kUnseenGap * gap + kRoundoffGap);
  return {std::move(property), kOfWidest * widest - kUnseenGap * gap,
          [limit](const EdgeRepair& result) { return result.gap().value_or(Gap{}).width <= limit; },
          forceable};
}

bool stays_covered(const EdgeRepair& result) {
  SeenGap gap;
  for (const FaceRepair& side : result.faces) {
    if (!side.face.bare()) gap.add(GapSampler(result.curve.curve, side.face));
  }
  return gap.is_covered();
}

class SpeedEvener {
 public:
  explicit SpeedEvener(Edge& edge)
      : edge_(edge),
        source_(edge.source()),
        spline_(source_.spline.value()),
        options_(edge.options()),
        spares_(source_.in_model && !options_.force),
        budget_(edge.tolerance() - source_.slack),
        aim_(budget_),
        exact_(is_exact(options_.curve.method)) {}

  bool run() {
    if (const double least = smallest_tolerance(spline_) * source_.unit;
        edge_.tolerance() < least && !options_.scale_tolerance) {
      constexpr double kRoundedUp = 1.3;  // So that the figure, as printed, is enough.
      throw Error(say("tolerance-too-fine-for-curve", edge_.tolerance(), kRoundedUp * least));
    }
    // Most curves are even already, or may not change. Their faces need not be read.
    if (!source_.obstacle.empty() ||
        (source_.bounds_faces && !is_plainly_uneven(spline_, options_for(source_, options_)))) {
      if (!fit()) return false;
    }
    const Diagnostic failure = failure_of([&] { plan(); });
    if (!failure.empty()) edge_.keep_curve(say("pcurve-cannot-follow", failure));
    return failure.empty() && (guards_.empty() ? plainly() : guardedly());
  }

 private:
  /// The gap of the edge as it is. On a bare face, an importer makes a pcurve through the curve's feet.
  [[nodiscard]] std::pair<SeenGap, bool> gap_and_curvedness() const {
    SeenGap gap;
    bool curved = false;
    if (!source_.bounds_faces || (!spares_ && !options_.keep_tolerances)) return {gap, curved};
    const EdgeGeometry* input = edge_.input();
    if (input == nullptr) throw Error(edge_.why_unreadable());
    for (const EdgeOnFace& face : input->faces) {
      if (face.support.surface.IsNull()) continue;
      curved = curved || !face.support.is_plane();
      if (face.bare()) {
        const FootPolygon feet = foot_polygon(face, spline_);
        gap.add({feet.gap_at_ends, feet.gap});
      } else {
        gap.add(GapSampler(input->curve.curve, face));
      }
    }
    return {gap, curved};
  }

  void plan() {
    const double least = Precision::Confusion();
    const auto [seen, curved] = gap_and_curvedness();
    const double gap = seen.peak;
    const bool on_shape = source_.declared_gap > 0;
    const double declared = source_.bounds_faces && on_shape ? source_.declared_gap : source_.uncertainty;
    if (options_.keep_tolerances && declared > 0)
      guards_.push_back(gap_within(declared, gap, say("edge-has-no-room"), false));
    if (spares_ && curved && gap <= least)
      guards_.push_back(gap_within(least, gap, say("edge-is-exact"), true));
    if (spares_ && !on_shape && gap > least && seen.is_covered()) {
      constexpr double kOfGap = 1.0 / 8;  // Little enough that the refit's own peaks stay below the old one.
      guards_.push_back({say("edge-is-covered"), kOfGap * gap, stays_covered});
    }
    double budget = edge_.tolerance();
    if (spares_ && options_.scale_tolerance && declared > 0) {
      // A file's uncertainty is often far wider than its gaps, and importers go by the gaps.
      const double claimed = curved ? source_.declared_gap : std::max(declared, source_.uncertainty);
      budget = std::min(budget, std::max({claimed, gap, least}));
    }
    std::ranges::stable_sort(guards_, {}, &Guard::budget);
    aim_ = budget_ = std::min(budget, guards_.empty() ? INFINITY : guards_.front().budget) - source_.slack;
    if (source_.seam) {
      const double grown = on_shape && !options_.keep_tolerances ? edge_.tolerance() : 0;
      aim_ = std::min(budget_, seam_gap(std::max(source_.declared_gap, grown)));
    }
    // A refit this close would have more poles than an exact method needs.
    const double closest = source_.unit * tolerance_within(INFINITY, 0, smallest_tolerance(spline_));
    exact_ = exact_ || (!guards_.empty() && budget_ < std::max(kRoundoffGap, closest));
    if (spares_ && !is_exact(options_.curve.method) && is_conic(spline_)) {
      exact_ = true;
      guards_.push_back({say("edge-is-conic"), INFINITY, [](const EdgeRepair&) { return true; }});
    }
  }

  [[nodiscard]] Options method() const {
    Options options = options_for(source_, options_);
    options.sweep_path = options.sweep_path || (source_.in_model && !source_.bounds_faces);
    if (!exact_ || is_exact(options.method)) return options;
    options.method = Method::kMoebiusC1;
    options.continuity = std::max(options.continuity, 1);
    return options;
  }

  /// Nothing if the curve is to stay as it is. The edge then says why.
  std::optional<Result> fit() {
    Options options = method();
    const double least = smallest_tolerance(spline_);
    const double part = (source_.bounds_faces ? kCurveShare : 1) / source_.unit;
    const double share = exact_ ? part * (edge_.tolerance() - source_.slack)
                                : tolerance_within(part * budget_, part * aim_, least);
    options.tolerance = std::max(share, least);
    Result result = by_arc_length(spline_, options);
    if (!result.certificate.changed()) {
      edge_.repair = {std::move(result)};
      return {};
    }
    Diagnostic objection = edge_.objection(result);
    objected_ = !objection.empty();
    if (!objected_ && share < least) objection = say("tolerance-below-roundoff");
    if (objection.empty()) return result;
    edge_.keep_curve(std::move(objection));
    return {};
  }

  [[nodiscard]] Allowance allowance_after(double moved) const {
    // The share of the aim that the slack of a gap's bound may waste, and a floor in millimetres for results
    // that spend none: a thousandth of OCCT's least tolerance.
    constexpr double kPrecisionShare = 1.0 / 64;
    constexpr double kFinestPrecision = 1e-10;
    const double needed =
        exact_ ? std::min(moved + kRoundoffGap, edge_.tolerance() - source_.slack) : -INFINITY;
    const double budget = std::max(budget_, needed);
    const double aim = std::max(aim_, needed);
    return {.moved = moved,
            .left = budget + source_.slack - moved,
            .aim = std::max(aim + source_.slack - moved, (1 - kCurveShare) * moved),
            .precision = std::max(kPrecisionShare * (exact_ ? moved : aim), kFinestPrecision),
            .tolerance = edge_.tolerance(),
            .widest = source_.declared_gap > 0 ? source_.declared_gap + budget + source_.slack : INFINITY};
  }

  /// Returns why the pcurves cannot follow, if they cannot.
  Diagnostic put(Result result) {
    const Allowance allowance = allowance_after(source_.unit * result.certificate.deviation + source_.slack);
    return failure_of([&] {
      edge_.replace_curve(std::move(result), allowance, method());
      if (spares_) edge_.add_pcurves(allowance);
    });
  }

  bool plainly() {
    std::optional<Result> result = fit();
    if (!result) return false;
    Diagnostic failure = put(std::move(*result));
    if (failure.empty()) return finish();
    edge_.keep_curve(std::move(failure));
    return false;
  }

  bool guardedly() {
    const Guard* broken = &guards_.front();
    Diagnostic cause = say("no-closer-result-is-even");
    for (bool again = true; again; again = !std::exchange(exact_, true)) {
      std::optional<Result> result = fit();
      if (!result && (edge_.repair.spline->certificate.status == Status::kUnchanged || objected_))
        return false;
      if (!result || (result->certificate.status != Status::kImproved && !is_exact(options_.curve.method)))
        continue;
      cause = put(std::move(*result));
      if (!cause.empty()) continue;
      const auto found =
          std::ranges::find_if(guards_, [&](const Guard& own) { return !own.holds(edge_.repair); });
      if (found == guards_.end()) return finish();
      std::tie(broken, cause) = std::pair(&*found, say("no-even-result-keeps-it"));
    }
    edge_.keep_curve(say("edge-would-lose", broken->property, cause), broken->forceable);
    return false;
  }

  /// Even speed may cost a model C0 knots or many poles at corners, which OCCT likes less than uneven speed.
  bool finish() {
    EdgeRepair& repair = edge_.repair;
    const bool asked_exact = is_exact(options_.curve.method);
    const std::size_t kinks = source_.in_model ? c0_knots(repair.spline->curve).size() : 0;
    const bool had_kinks = !c0_knots(spline_).empty();
    if (kinks > 0 && !had_kinks && !asked_exact) {
      edge_.keep_curve(say("would-bring-c0-knot"));
      return false;
    }
    const std::size_t poles = repair.spline->curve.distinct_poles();
    if (kinks > 0 && had_kinks && poles > spline_.distinct_poles()) {
      Diagnostic reason = say("corners-cost-poles", poles, spline_.distinct_poles(), kinks);
      if (spares_ && !asked_exact && spline_.degree() == 1) {
        edge_.keep_curve(std::move(reason), true);
        return false;
      }
      if (Certificate& proof = repair.spline->certificate; proof.status == Status::kImproved) {
        proof.status = Status::kPartial;
        set_reason(proof, std::move(reason));
      }
    }
    if (source_.declared_gap > 0 && source_.bounds_faces && !options_.keep_tolerances) {
      const double wanted = std::max(kGapMargin * repair.gap().value_or(Gap{}).width + source_.roundoff,
                                     source_.seam ? kSeamMargin * repair.gap_growth : 0);
      repair.tolerance =
          source_.declared_gap +
          std::max(repair.gap_growth, std::min(edge_.tolerance(), wanted - source_.declared_gap));
    }
    return true;
  }

  Edge& edge_;
  const SourceCurve& source_;
  const Curve& spline_;
  const CleanOptions& options_;
  bool spares_;                ///< Harm to the model counts for more than even speed.
  double budget_;              ///< For the moves of the curve and of a pcurve together.
  double aim_;                 ///< The part of that to spend, where roundoff allows.
  bool exact_;                 ///< The method has to keep the curve's shape.
  bool objected_ = false;      ///< The model takes no new curve, whatever the method.
  std::vector<Guard> guards_;  ///< The tightest first.
};

}  // namespace

bool even_speed(Edge& edge) { return edge.source().spline && SpeedEvener(edge).run(); }

Survey inspect_speeds(const Inventory& inventory, const CleanOptions& options,
                      const Message_ProgressRange& progress) {
  validate(options.curve);
  Survey survey;
  std::vector<double> costs;
  for (const SourceCurve& curve : inventory.curves) {
    survey.curves.push_back({curve.id, curve.spline.value(), {}, curve.obstacle.text, curve.obstacle});
    costs.push_back(static_cast<double>(curve.spline->poles().size()));
  }
  const double tolerance = tolerance_for(options, inventory.diagonal);
  for_each_job(costs, options.threads, progress, [&](std::size_t i) {
    const SourceCurve& curve = inventory.curves[i];
    Options own = options_for(curve, options);
    own.tolerance = std::max(tolerance / curve.unit, smallest_tolerance(*curve.spline));
    Inspection& found = survey.curves[i].inspection;
    naming(curve.id, [&] { found = reparam::inspect(*curve.spline, own); });
    found.length = length_in_model(curve, found.length);
  });
  return survey;
}

}  // namespace reparam::occt
