// A curve that moves by d, with a pcurve that moves its point on the surface by e, widens the gap between the
// two by at most d + e. The tolerance is shared out between them: the curve may spend most, the pcurve the
// rest.
#include "batch/batch.hpp"

#include <fmt/core.h>

#include <Bnd_Box.hxx>
#include <Message_ProgressScope.hxx>
#include <Standard_Failure.hxx>
#include <algorithm>
#include <cmath>

#include "batch/follow.hpp"
#include "batch/parallel.hpp"
#include "batch/seam.hpp"
#include "batch/stopwatch.hpp"
#include "gap/gap.hpp"
#include "geometry/knots.hpp"
#include "reparam/reparametrize.hpp"

namespace reparam::occt {
namespace {

/// Of the tolerance. A pcurve is cheaper to hold close than its curve, whose parameter is being changed.
constexpr double kCurveShare = 0.85;
/// Of the tolerance, for the spline that stands in for a conic pcurve. It costs poles only until it is
/// refitted.
constexpr double kStandInShare = 0.01;
/// The share of the tolerance that the slack of a gap's bound may waste, and a floor in millimetres for
/// results that spend none: a thousandth of OCCT's least tolerance.
constexpr double kPrecisionShare = 1.0 / 64;
constexpr double kFinestPrecision = 1e-10;
/// An edge's tolerance over its gap, as OCCT's intersections add errors of their own to a gap.
constexpr double kGapMargin = 1.05;

bool gains_c0_knot(const Job& job, const Curve& result) {
  return job.in_model && !c0_knots(result).empty() && c0_knots(job.curve).empty();
}

}  // namespace

double tolerance_for(const CleanOptions& options, double diagonal) {
  constexpr double kOfDiagonal = 1e-5;
  const bool scales = options.scale_tolerance && diagonal > 0;
  return scales ? std::min(options.curve.tolerance, kOfDiagonal * diagonal) : options.curve.tolerance;
}

double diagonal_of(const std::vector<Job>& jobs) {
  Bnd_Box box;
  for (const Job& job : jobs) {
    for (const Point& pole : job.curve.poles())
      box.Add(gp_Pnt(job.unit * pole[0], job.unit * pole[1], job.unit * pole[2]));
  }
  return std::sqrt(box.SquareExtent());
}

void naming(const CurveName& id, const std::function<void()>& action) {
  const auto named = [&](const char* cause) {
    return Error(id.part.empty() ? fmt::format("{}: {}", id.name, cause)
                                 : fmt::format("{} of {}: {}", id.name, id.part, cause));
  };
  try {
    action();
  } catch (const Error& error) {
    throw named(error.what());
  } catch (const Standard_Failure& failure) {
    throw named(failure.GetMessageString());
  }
}

Batch::Batch(std::vector<Job> jobs, const CleanOptions& options, double diagonal)
    : jobs_(std::move(jobs)),
      options_(options),
      tolerance_(tolerance_for(options, diagonal)),
      done_(jobs_.size()) {
  validate(options.curve);
}

std::vector<double> Batch::costs() const {
  std::vector<double> costs;
  costs.reserve(jobs_.size());
  for (const Job& job : jobs_) {
    // A result's poles grow like a low root of the size over the tolerance.
    const double size = smallest_tolerance(job.curve) * job.unit / tolerance_;
    costs.push_back(static_cast<double>(job.curve.poles().size()) * (1 + 50 * std::pow(size, 0.2)));
  }
  return costs;
}

double Batch::budget(const Job& job) const {
  return (options_.keep_tolerances ? std::min(tolerance_, job.room) : tolerance_) - job.slack;
}

double Batch::aim(const Job& job) const {
  if (!job.seam) return budget(job);
  const bool grows = job.declared_gap > 0 && !options_.keep_tolerances;
  return std::min(budget(job), seam_gap(std::max(job.declared_gap, grows ? tolerance_ : 0)));
}

double Batch::tolerance_growth(std::size_t i) const {
  if (options_.keep_tolerances) return 0;
  const Done& done = *done_[i];
  const double wanted =
      std::max(kGapMargin * done.gap.value_or(0), jobs_[i].seam ? kSeamMargin * done.gap_growth : 0);
  return std::max(done.gap_growth, std::min(tolerance_, wanted - jobs_[i].declared_gap));
}

Options Batch::options_for(const Job& job) const {
  constexpr double kFinestSpeed = 1e-7;
  Options options = options_.curve;
  // Then the speed anywhere, over the mean of any part, is within the speed tolerance.
  if (job.used_in_part)
    options.speed_tolerance = std::max(kFinestSpeed, options.speed_tolerance / (2 + options.speed_tolerance));
  return options;
}

Result Batch::clean_curve(const Job& job) const {
  Options options = options_for(job);
  options.tolerance = tolerance_ / job.unit;
  const double least = smallest_tolerance(job.curve);
  if (options.tolerance < least && !options_.scale_tolerance) {
    throw Error(fmt::format("the tolerance {:g} is below roundoff for this curve; use {:.1e} or more",
                            tolerance_, 1.3 * least * job.unit));
  }
  const double part = (job.has_pcurves ? kCurveShare : 1) / job.unit;
  const double share = tolerance_within(part * budget(job), part * aim(job), least);
  std::string obstacle = job.obstacle;
  if (share >= least) {
    options.tolerance = share;
  } else if (obstacle.empty()) {
    obstacle = job.room < tolerance_ && options_.keep_tolerances
                   ? "the tolerance that the model declares leaves it no room to move"
                   : "the tolerance is below roundoff for this curve";
  }
  options.tolerance = std::max(options.tolerance, least);
  Result result = by_arc_length(job.curve, options);
  if (!result.certificate.changed()) return result;
  if (obstacle.empty() && !is_exact(options.method) && gains_c0_knot(job, result.curve)) {
    obstacle = "it has a cusp or a hidden corner, where constant speed would bring the model a new C0 knot";
  }
  return obstacle.empty() ? result : skip(job.curve, obstacle);
}

void Batch::bring_along(std::size_t i, const std::vector<Pcurve>& pcurves,
                        const std::vector<BareFace>& bare_faces) {
  const Job& job = jobs_[i];
  Done& done = *done_[i];
  const double spent = is_exact(options_.curve.method) ? done.gap_growth : aim(job);
  const Allowance allowance = {done.gap_growth, budget(job) + job.slack - done.gap_growth, job.declared_gap,
                               std::max(aim(job) + job.slack - done.gap_growth, 0.0),
                               std::max(kPrecisionShare * spent, kFinestPrecision)};
  const auto widen = [&](double gap) { done.gap = std::max(done.gap.value_or(0), gap); };
  for (const Pcurve& pcurve : pcurves) {
    NewPcurve found = follow_curve(pcurve, job.curve, done.result, allowance, options_.curve);
    done.pcurves.push_back(std::move(found.curve));
    widen(found.gap);
    done.gap_growth = std::max(done.gap_growth, found.growth);
    done.projected = done.projected || found.projected;
    done.gap_sampled = done.gap_sampled || !found.proven;
  }
  for (const BareFace& face : bare_faces) {
    if (const std::optional<Pcurve> feet = on_plane(face, done.result.curve)) {
      widen(bound_gap(*feet, done.result.curve, allowance.precision).upper);
    } else {
      done.unproven = "it has no pcurve on one of its faces, so an importer makes its own";
    }
  }
  if (done.gap_sampled) done.unproven = "one of its surfaces is singular along it, or of an unknown class";
  if (options_.keep_tolerances && job.declared_gap > 0 && done.gap > job.declared_gap)
    decline(i, "the tolerance that the model declares leaves it no room to move");
}

void Batch::guarded(std::size_t i, const std::function<void()>& action) {
  try {
    action();
  } catch (const Error& error) {
    decline(i, fmt::format("one of its pcurves cannot follow: {}", error.what()));
  } catch (const Standard_Failure& failure) {
    decline(i, fmt::format("one of its surfaces cannot be evaluated: {}", failure.GetMessageString()));
  }
}

void Batch::clean(const PcurveSource& pcurves, const FaceSource& bare_faces,
                  const Message_ProgressRange& progress) {
  Message_ProgressScope scope(progress, "Fitting curves", 2);
  Stopwatch watch;
  for_each_job(costs(), options_.threads, scope.Next(), [&](std::size_t i) {
    naming(jobs_[i].id, [&] { done_[i] = {clean_curve(jobs_[i])}; });
    if (done_[i]->changed())
      done_[i]->gap_growth = jobs_[i].unit * done_[i]->result.certificate.deviation + jobs_[i].slack;
  });
  seconds_.curves = watch.lap();

  struct Sides {
    std::size_t job;
    std::vector<Pcurve> pcurves;
    std::vector<BareFace> bare_faces;
  };
  std::vector<Sides> sides;
  std::vector<double> costs;
  for (std::size_t i = 0; i < jobs_.size(); ++i) {
    if (!done_[i]->changed()) continue;
    guarded(i, [&] {
      Sides found = {i,
                     jobs_[i].has_pcurves ? pcurves(i, kStandInShare * aim(jobs_[i])) : std::vector<Pcurve>{},
                     bare_faces(i)};
      costs.push_back(static_cast<double>(done_[i]->result.curve.poles().size() * found.pcurves.size()));
      sides.push_back(std::move(found));
    });
  }
  for_each_job(costs, options_.threads, scope.Next(), [&](std::size_t k) {
    guarded(sides[k].job, [&] { bring_along(sides[k].job, sides[k].pcurves, sides[k].bare_faces); });
  });
  seconds_.pcurves = watch.lap();
}

void Batch::decline(std::size_t i, std::string reason) {
  done_[i] = {skip(jobs_[i].curve, std::move(reason))};
}

Report Batch::report() const {
  Report report = {.tolerance = tolerance_, .seconds = seconds_};
  report.curves.reserve(jobs_.size());
  for (std::size_t i = 0; i < jobs_.size(); ++i) {
    const Job& job = jobs_[i];
    const auto& [curve, certificate] = done_[i]->result;
    const Done& done = *done_[i];
    CurveReport& line = report.curves.emplace_back(
        CurveReport{job.id, certificate, job.curve, curve, done.gap_sampled ? NAN : done.gap_growth,
                    done.projected, done.unproven.empty() ? done.gap : std::nullopt, done.unproven});
    line.certificate.deviation = certificate.changed() ? job.unit * certificate.deviation + job.slack : 0;
    line.certificate.length = {job.unit * certificate.length.value,
                               job.unit * certificate.length.error + 2 * job.slack};
  }
  std::size_t kinked = 0;
  for (std::size_t i = 0; i < jobs_.size(); ++i) {
    kinked += gains_c0_knot(jobs_[i], done_[i]->result.curve) ? 1 : 0;
  }
  if (kinked > 0) {
    report.warnings.push_back(fmt::format(
        "{} of the curves now have C0 knots, on which OCCT's Boolean operations, offsets and IGES "
        "import stumble; the smooth method leaves none",
        kinked));
  }
  return report;
}

Survey Batch::inspect(const Message_ProgressRange& progress) const {
  Survey survey;
  survey.curves.reserve(jobs_.size());
  for (const Job& job : jobs_) survey.curves.push_back({job.id, job.curve, {}, job.obstacle});
  for_each_job(costs(), options_.threads, progress, [&](std::size_t i) {
    const Job& job = jobs_[i];
    Options options = options_for(job);
    options.tolerance = std::max(tolerance_ / job.unit, smallest_tolerance(job.curve));
    Inspection& found = survey.curves[i].inspection;
    naming(job.id, [&] { found = reparam::inspect(job.curve, options); });
    found.length = {job.unit * found.length.value, job.unit * found.length.error + 2 * job.slack};
  });
  return survey;
}

}  // namespace reparam::occt
