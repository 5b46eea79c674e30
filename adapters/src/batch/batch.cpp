#include "batch/batch.hpp"

#include <fmt/core.h>

#include <Bnd_Box.hxx>
#include <Message_ProgressScope.hxx>
#include <Standard_Failure.hxx>
#include <Standard_OutOfMemory.hxx>
#include <algorithm>
#include <cmath>

#include "batch/job_cleaner.hpp"
#include "batch/parallel.hpp"
#include "batch/seam.hpp"
#include "batch/stopwatch.hpp"
#include "geometry/knots.hpp"
#include "platform/occt_version.hpp"
#include "reparam/reparametrize.hpp"

namespace reparam::occt {
namespace {

/// In millimetres, for the spline that stands in for a conic pcurve: a hundredth of OCCT's least tolerance.
constexpr double kStandInError = 1e-9;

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
  } catch (const Standard_OutOfMemory&) {
    throw std::bad_alloc();
  } catch (const Standard_Failure& failure) {
    throw named(platform::message_of(failure));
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

double Batch::tolerance_growth(std::size_t i) const {
  if (options_.keep_tolerances) return 0;
  const Done& done = *done_[i];
  const double wanted = std::max(kGapMargin * done.gap.value_or(0) + jobs_[i].roundoff,
                                 jobs_[i].seam ? kSeamMargin * done.gap_growth : 0);
  return std::max(done.gap_growth, std::min(tolerance_, wanted - jobs_[i].declared_gap));
}

void Batch::guarded(std::size_t i, const std::function<void()>& action) {
  try {
    action();
  } catch (const Error& error) {
    decline(i, fmt::format("one of its pcurves cannot follow: {}", error.what()));
  } catch (const Standard_Failure& failure) {
    decline(i, fmt::format("one of its surfaces cannot be evaluated: {}", platform::message_of(failure)));
  }
}

void Batch::clean(const SideSource& sides, const Message_ProgressRange& progress) {
  Message_ProgressScope scope(progress, "Fitting curves", 4);
  Stopwatch watch;
  std::vector<JobCleaner> cleaners;
  cleaners.reserve(jobs_.size());
  for (const Job& job : jobs_) cleaners.emplace_back(job, options_, tolerance_);
  const std::vector<double> all_costs = costs();
  const auto for_each_open = [&](double& seconds, const std::function<void(std::size_t)>& work) {
    std::vector<std::size_t> open;
    std::vector<double> open_costs;
    for (std::size_t i = 0; i < jobs_.size(); ++i) {
      if (done_[i]) continue;
      open.push_back(i);
      open_costs.push_back(all_costs[i]);
    }
    for_each_job(open_costs, options_.threads, scope.Next(), [&](std::size_t k) { work(open[k]); });
    seconds += watch.lap();
  };
  for_each_open(seconds_.curves,
                [&](std::size_t i) { naming(jobs_[i].id, [&] { done_[i] = cleaners[i].without_faces(); }); });
  std::vector<Sides> found(jobs_.size());
  for (std::size_t i = 0; i < jobs_.size(); ++i) {
    if (!done_[i]) guarded(i, [&] { found[i] = sides(i, std::min(kStandInError, tolerance_ / 100)); });
  }
  for_each_open(seconds_.pcurves,
                [&](std::size_t i) { guarded(i, [&] { cleaners[i].measure(std::move(found[i])); }); });
  for_each_open(seconds_.curves,
                [&](std::size_t i) { naming(jobs_[i].id, [&] { cleaners[i].fit_curve(); }); });
  for_each_open(seconds_.pcurves,
                [&](std::size_t i) { guarded(i, [&] { done_[i] = cleaners[i].fit_pcurves(); }); });
}

void Batch::decline(std::size_t i, std::string reason, bool spared) {
  done_[i] = {.result = skip(jobs_[i].curve, std::move(reason)), .spared = spared};
}

Report Batch::report() const {
  Report report = {.tolerance = tolerance_, .seconds = seconds_};
  report.curves.reserve(jobs_.size());
  for (std::size_t i = 0; i < jobs_.size(); ++i) {
    const Job& job = jobs_[i];
    const auto& [curve, certificate] = done_[i]->result;
    const Done& done = *done_[i];
    CurveReport& line = report.curves.emplace_back(CurveReport{
        job.id, certificate, job.curve, curve, done.gap_sampled ? NAN : done.gap_growth, done.projected,
        done.unproven.empty() ? done.gap : std::nullopt, done.unproven, done.spared});
    report.pcurve_deviation = std::max(report.pcurve_deviation, done.trace_move);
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
    Options options = options_for(job, options_);
    options.tolerance = std::max(tolerance_ / job.unit, smallest_tolerance(job.curve));
    Inspection& found = survey.curves[i].inspection;
    naming(job.id, [&] { found = reparam::inspect(job.curve, options); });
    found.length = {job.unit * found.length.value, job.unit * found.length.error + 2 * job.slack};
  });
  return survey;
}

}  // namespace reparam::occt
