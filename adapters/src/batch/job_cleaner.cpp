// A curve that moves by d, with a pcurve that moves its point on the surface by e, widens the gap between the
// two by at most d + e. The budget is shared out between them: the curve may spend most, the pcurve the rest.
//
// The budget is the tolerance, or less where the model would suffer. OCCT's importers give an edge the
// tolerance of a few samples of its gap, and at least Precision::Confusion(); its Boolean check then searches
// the whole edge. So an edge passes only while its gap stays below that least tolerance, or peaks at a
// sample.
#include "batch/job_cleaner.hpp"

#include <fmt/core.h>

#include <Precision.hxx>
#include <algorithm>
#include <cmath>

#include "batch/seam.hpp"
#include "gap/gap.hpp"
#include "geometry/conic.hpp"
#include "geometry/knots.hpp"
#include "pcurves/importer_gap.hpp"
#include "reparam/reparametrize.hpp"

namespace reparam::occt {
namespace {

/// Of the budget. A pcurve's error is mostly along the edge, where it adds little to the curve's.
constexpr double kCurveShare = 0.85;
/// The share of the budget that the slack of a gap's bound may waste, and a floor in millimetres for results
/// that spend none: a thousandth of OCCT's least tolerance.
constexpr double kPrecisionShare = 1.0 / 64;
constexpr double kFinestPrecision = 1e-10;
/// Of a gap that may not be passed. The rest is for an importer's rounding of the edge's range.
constexpr double kOfWidestGap = 0.9;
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

}  // namespace

Options options_for(const Job& job, const CleanOptions& options) {
  constexpr double kFinestSpeed = 1e-7;  // The least that the core accepts.
  Options found = options.curve;
  // Then the speed anywhere, over the mean of any part, is within the speed tolerance.
  if (job.used_in_part)
    found.speed_tolerance = std::max(kFinestSpeed, found.speed_tolerance / (2 + found.speed_tolerance));
  return found;
}

std::string_view JobCleaner::words_for(Stake stake) {
  switch (stake) {
    case Stake::kExactEdge:
      return "it lies exactly on its faces";
    case Stake::kCoveredEdge:
      return "it passes OCCT's Boolean check with a gap";
    case Stake::kConic:
      return "it is an exact conic";
    case Stake::kDeclaredGap:
      return "the tolerance that the model declares leaves it no room to move";
    case Stake::kNothing:
      break;
  }
  return "";
}

JobCleaner::Plan JobCleaner::plan() const {
  const Job& job = *job_;
  const double least = Precision::Confusion();
  Plan found = {tolerance_, tolerance_, is_exact(options_->curve.method)};
  const double declared = job.bounds_faces && job.declared_gap > 0 ? job.declared_gap : job.uncertainty;
  if (spares() && options_->scale_tolerance && declared > 0) {
    // A file's uncertainty is often far wider than its gaps, and importers go by the gaps.
    const double claimed = on_curved_face_ ? job.declared_gap : std::max(declared, job.uncertainty);
    found.budget = std::min(found.budget, std::max({claimed, gap_, least}));
  }
  const auto limit = [&](double widest, Stake stake) {
    found.budget = std::min(found.budget, kOfWidestGap * widest - kUnseenGap * gap_);
    found.widest_gap = std::max(widest, kUnseenGap * gap_ + kRoundoffGap);
    found.stake = stake;
  };
  if (options_->keep_tolerances && declared > 0) limit(declared, Stake::kDeclaredGap);
  if (spares() && on_curved_face_ && gap_ <= least &&
      (found.stake == Stake::kNothing || found.widest_gap > least))
    limit(least, Stake::kExactEdge);
  if (spares() && gap_is_covered_ && gap_ > least && found.stake == Stake::kNothing) {
    constexpr double kOfGap = 1.0 / 8;  // Little enough that the refit's own peaks stay below the old one.
    found = {std::min(found.budget, kOfGap * gap_), 0, found.exact, INFINITY, Stake::kCoveredEdge};
  }
  if (spares() && !found.exact && is_conic(job.curve)) {
    found.exact = true;
    if (found.stake == Stake::kNothing)
      std::tie(found.widest_gap, found.stake) = std::pair(INFINITY, Stake::kConic);
  }
  found.aim = found.budget -= job.slack;
  if (job.seam) {
    const bool grows = job.declared_gap > 0 && !options_->keep_tolerances;
    found.aim = std::min(found.budget, seam_gap(std::max(job.declared_gap, grows ? tolerance_ : 0)));
  }
  // A refit this close would have more poles than an exact method needs.
  if (found.stake != Stake::kNothing &&
      found.budget <
          std::max(kRoundoffGap, tolerance_within(INFINITY, 0, smallest_tolerance(job.curve)) * job.unit))
    found.exact = true;
  return found;
}

Options JobCleaner::core_options(bool exact) const {
  Options options = options_for(*job_, *options_);
  options.sweep_path = options.sweep_path || (job_->in_model && !job_->bounds_faces);
  if (!exact || is_exact(options.method)) return options;
  options.method = Method::kMoebiusC1;
  options.continuity = std::max(options.continuity, 1);
  return options;
}

Done JobCleaner::left(std::string reason, bool spared) const {
  return {.result = skip(job_->curve, std::move(reason)), .spared = spared};
}

Done JobCleaner::clean_curve(const Plan& plan) const {
  const Job& job = *job_;
  Options options = core_options(plan.exact);
  const double least = smallest_tolerance(job.curve);
  const double part = (job.bounds_faces ? kCurveShare : 1) / job.unit;
  const double share = plan.exact ? part * (tolerance_ - job.slack)
                                  : tolerance_within(part * plan.budget, part * plan.aim, least);
  options.tolerance = std::max(share, least);
  Done done = {by_arc_length(job.curve, options)};
  if (!done.changed()) return done;
  if (!job.obstacle.empty()) return left(job.obstacle, false);
  if (share < least) return left("the tolerance is below roundoff for this curve", false);
  done.gap_growth = job.unit * done.result.certificate.deviation + job.slack;
  return done;
}

std::optional<Done> JobCleaner::without_faces() {
  const Job& job = *job_;
  if (const double least = smallest_tolerance(job.curve) * job.unit;
      tolerance_ < least && !options_->scale_tolerance) {
    constexpr double kRoundedUp = 1.3;  // So that the figure, as printed, is enough.
    throw Error(fmt::format("the tolerance {:g} is below roundoff for this curve; use {:.1e} or more",
                            tolerance_, kRoundedUp * least));
  }
  if (!job.bounds_faces) {
    measure({});
    fit_curve();
    return fit_pcurves();
  }
  if (job.obstacle.empty() && is_plainly_uneven(job.curve, options_for(job, *options_))) return {};
  Done done = clean_curve({tolerance_ - job.slack, tolerance_ - job.slack, false});
  return done.changed() ? std::nullopt : std::optional(std::move(done));
}

void JobCleaner::measure(Sides sides) {
  sides_ = std::move(sides);
  SeenGap gap;
  for (const Pcurve& pcurve : sides_.pcurves) {
    gap.add(seen_gap(pcurve, job_->curve));
    on_curved_face_ = on_curved_face_ || !pcurve.chart.is_plane();
  }
  for (const BareFace& face : sides_.bare_faces) {
    std::optional<FootPolygon>& feet = feet_.emplace_back();
    const Curve used = face.range ? job_->curve.segment(*face.range) : job_->curve;
    if (const std::optional<Pcurve> flat = on_plane(face, job_->curve)) {
      gap.add(seen_gap(*flat, job_->curve));
    } else if (!face.chart.surface.IsNull() && (spares() || options_->keep_tolerances)) {
      feet = foot_polygon(face, used);
      gap.add({feet->gap_at_ends, feet->gap});
      on_curved_face_ = true;
    }
  }
  gap_ = gap.widest;
  gap_is_covered_ = job_->declared_gap == 0 && gap.is_covered();
  plan_ = plan();
}

void JobCleaner::fit_curve() { done_ = clean_curve(plan_); }

void JobCleaner::add_pcurve(std::size_t face, const Allowance& allowance, Done& done) const {
  const BareFace& bare = sides_.bare_faces[face];
  std::optional<Curve>& added = done.added_pcurves.emplace_back();
  if (const std::optional<Pcurve> flat = on_plane(bare, done.result.curve)) {
    done.gap = std::max(done.gap.value_or(0), bound_gap(*flat, done.result.curve, allowance.precision).upper);
    return;
  }
  std::optional<NewPcurve> found;
  if (spares() && bare.takes_pcurve && feet_[face])
    found = new_pcurve(bare, *feet_[face], done.result, allowance);
  if (!found) {
    done.unproven = "it has no pcurve on one of its faces, so an importer makes its own";
    return;
  }
  added = std::move(found->curve);
  done.gap = std::max(done.gap.value_or(0), found->gap);
  done.gap_sampled = done.gap_sampled || !found->proven;
}

Done JobCleaner::with_pcurves(Done done, const Plan& plan) const {
  if (!done.changed()) return done;
  const Job& job = *job_;
  const double moved = done.gap_growth;
  const double budget = plan.exact
                            ? std::max(plan.budget, std::min(moved + kRoundoffGap, tolerance_ - job.slack))
                            : plan.budget;
  const double aim = plan.exact ? std::min(budget, std::max(plan.aim, moved + kRoundoffGap)) : plan.aim;
  const Allowance allowance = {moved,
                               budget + job.slack - moved,
                               job.declared_gap,
                               std::max(aim + job.slack - moved, (1 - kCurveShare) * moved),
                               std::max(kPrecisionShare * (plan.exact ? moved : aim), kFinestPrecision),
                               tolerance_};
  const Options options = core_options(plan.exact);
  for (const Pcurve& pcurve : sides_.pcurves) {
    NewPcurve found = follow_curve(pcurve, job.curve, done.result, allowance, options);
    done.pcurves.push_back(std::move(found.curve));
    done.gap = std::max(done.gap.value_or(0), found.gap);
    done.gap_growth = std::max(done.gap_growth, found.growth);
    done.projected = done.projected || found.projected;
    done.trace_move = std::max(done.trace_move, found.trace_move);
    done.gap_sampled = done.gap_sampled || !found.proven;
  }
  for (std::size_t face = 0; face < sides_.bare_faces.size(); ++face) add_pcurve(face, allowance, done);
  if (done.gap_sampled) done.unproven = kSingularSurface;
  return done;
}

std::string JobCleaner::harm_on_import(const Done& done) const {
  const Job& job = *job_;
  for (const Pcurve& pcurve : sides_.pcurves) {
    // The tolerance that an importer takes from the old gap bridges the opening, and that from the new would
    // not.
    if (pcurve.opening > std::max(done.gap.value_or(0), Precision::Confusion()) && pcurve.opening <= gap_)
      return "its face's boundary is open beside it, where an importer would add an edge once its gap is "
             "closed";
  }
  std::string harm;
  const auto forecast = [&](const BareFace& face, const Curve* old, const Curve* fresh) {
    if (!harm.empty() || face.chart.surface.IsNull() || face.chart.is_plane()) return;
    // A peak may lie between the middles that the quick test looks at.
    if (fresh != nullptr &&
        survives_import({{*fresh}, face.chart}, done.gap.value_or(0), job.uncertainty, tolerance_ / 2))
      return;
    const ParameterMap& map = done.result.certificate.map;
    const Interval range = face.range.value_or(job.curve.domain());
    const Curve& curve = done.result.curve;
    const double after = importer_gap(
        face, face.range ? curve.segment({map.forward(range.lower), map.forward(range.upper)}) : curve, fresh,
        job.uncertainty);
    if (after <= Precision::Confusion()) return;
    if (plan_.stake != Stake::kExactEdge &&
        after <= importer_gap(face, face.range ? job.curve.segment(range) : job.curve, old, job.uncertainty) +
                     tolerance_)
      return;
    harm = fmt::format(
        "OCCT's importer would make its own pcurve for it, and widen its gap to {:.2g}; a BREP keeps true "
        "pcurves",
        after);
  };
  for (std::size_t k = 0; k < sides_.pcurves.size() && job.pcurves_at_risk; ++k) {
    const Pcurve& old = sides_.pcurves[k];
    forecast({old.chart, old.placement}, &old.stand_in.curve, &done.pcurves[k]);
  }
  for (std::size_t k = 0; k < sides_.bare_faces.size(); ++k)
    forecast(sides_.bare_faces[k], nullptr, done.added_pcurves[k] ? &*done.added_pcurves[k] : nullptr);
  return harm;
}

bool JobCleaner::keeps_gap(const Done& done, const Plan& plan) const {
  if (plan.stake != Stake::kCoveredEdge) return done.gap.value_or(0) <= plan.widest_gap;
  const Curve& curve = done.result.curve;
  SeenGap gap;
  for (std::size_t k = 0; k < sides_.pcurves.size(); ++k)
    gap.add(seen_gap({{done.pcurves[k]}, sides_.pcurves[k].chart, sides_.pcurves[k].placement}, curve));
  for (std::size_t k = 0; k < sides_.bare_faces.size(); ++k) {
    const BareFace& face = sides_.bare_faces[k];
    if (const std::optional<Curve>& added = done.added_pcurves[k]) {
      gap.add(seen_gap({{*added}, face.chart, face.placement}, curve));
    } else if (const std::optional<Pcurve> flat = on_plane(face, curve)) {
      gap.add(seen_gap(*flat, curve));
    }
  }
  return gap.is_covered();
}

Done JobCleaner::judged(Done done) const {
  if (!done.changed() || !job_->in_model) return done;
  if (std::string harm = spares() && job_->declared_gap == 0 ? harm_on_import(done) : ""; !harm.empty())
    return left(std::move(harm), true);
  const bool asked_exact = is_exact(options_->curve.method);
  const std::size_t kinks = c0_knots(done.result.curve).size();
  if (kinks > 0 && !asked_exact && c0_knots(job_->curve).empty())
    return left("it has a cusp or a hidden corner, where constant speed would bring the model a new C0 knot",
                false);
  const std::size_t before = job_->curve.distinct_poles();
  const std::size_t after = done.result.curve.distinct_poles();
  if (kinks == 0 || after <= before || c0_knots(job_->curve).empty()) return done;
  std::string reason = fmt::format(
      "even speed takes {} poles for {}, and leaves {} C0 knots at its corners; a larger --corner-angle with "
      "a "
      "--tolerance that allows it rounds those",
      after, before, kinks);
  if (spares() && !asked_exact && job_->curve.degree() == 1) return left(std::move(reason), true);
  if (done.result.certificate.status == Status::kImproved) {
    done.result.certificate.status = Status::kPartial;
    done.result.certificate.reason = std::move(reason);
  }
  return done;
}

Done JobCleaner::fit_pcurves() {
  if (plan_.stake == Stake::kNothing || done_->result.certificate.status == Status::kUnchanged ||
      !job_->obstacle.empty())
    return judged(with_pcurves(std::move(*done_), plan_));
  std::string cause = "no closer result is even";
  for (Plan plan = plan_;; plan.exact = true, done_ = clean_curve(plan)) {
    try {
      Done done = with_pcurves(std::move(*done_), plan);
      const bool even =
          done.result.certificate.status == Status::kImproved || is_exact(options_->curve.method);
      if (done.changed() && even) {
        if (keeps_gap(done, plan)) return judged(std::move(done));
        cause = "no even result keeps that";
      }
    } catch (const Error& error) {
      cause = fmt::format("one of its pcurves cannot follow: {}", error.what());
    }
    if (plan.exact) break;
  }
  return left(fmt::format("{}, and {}", words_for(plan_.stake), cause), plan_.stake != Stake::kDeclaredGap);
}

}  // namespace reparam::occt
