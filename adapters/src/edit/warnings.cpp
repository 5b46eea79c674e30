#include "edit/warnings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "geometry/knots.hpp"

namespace reparam::occt {
namespace {

bool has_speed_jump(const Curve& curve) {
  // Of the speed. Five times the default speed tolerance, so that rounding and sloppy joints do not count.
  constexpr double kJump = 0.05;
  const auto speed = [&](double t) {
    const Point velocity = curve.derivative(t);
    return std::hypot(velocity[0], velocity[1], velocity[2]);
  };
  return std::ranges::any_of(c0_knots(curve), [&](double knot) {
    const double before = speed(std::nextafter(knot, curve.domain().lower));
    const double after = speed(knot);
    return std::abs(after - before) > kJump * std::max(before, after);
  });
}

}  // namespace

void warn_of_uncertainty(const Batch& batch, Report& report) {
  double least = INFINITY;
  std::size_t count = 0;
  for (std::size_t i = 0; i < batch.size(); ++i) {
    const double declared = batch.job(i).uncertainty;
    if (!batch.done(i).changed() || declared <= 0 || declared >= batch.tolerance()) continue;
    least = std::min(least, declared);
    count += report.curves[i].certificate.deviation > declared ? 1 : 0;
  }
  if (std::isinf(least)) return;
  report.warnings.push_back(
      fmt::format("the tolerance of {:g} mm exceeds the file's declared uncertainty of {:g} mm, and {} "
                  "of the curves may have moved by more than that; "
                  "--keep-tolerances stays within it",
                  batch.tolerance(), least, count));
}

void warn_of_jumps(const Batch& batch, Report& report) {
  std::vector<std::string> names;
  for (std::size_t i = 0; i < batch.size(); ++i) {
    const Job& job = batch.job(i);
    if (job.lacks_pcurve && batch.done(i).changed() && has_speed_jump(job.curve))
      names.push_back(job.id.name);
  }
  if (names.empty()) return;
  report.warnings.push_back(
      fmt::format("{} of the changed curves, such as {}, had a jump in speed and bound a spline surface "
                  "without a pcurve; "
                  "OCCT's importer may give them poor pcurves, on which Boolean operations fail; "
                  "--rebuild writes true ones",
                  names.size(), names.front()));
}

void warn_of_unpaired_pcurves(const Batch& batch, const std::vector<std::string>& left_behind,
                              std::vector<std::string>& warnings) {
  std::vector<std::size_t> jobs;
  for (std::size_t i = 0; i < batch.size(); ++i) {
    if (batch.done(i).changed() && !left_behind[i].empty()) jobs.push_back(i);
  }
  if (jobs.empty()) return;
  warnings.push_back(fmt::format(
      "{} of the changed curves have a pcurve that did not share their parameter, such as {} with "
      "{}; those pcurves stay as they are, and an importer has to match them as before",
      jobs.size(), batch.job(jobs.front()).id.name, left_behind[jobs.front()]));
}

std::vector<std::string> warnings_of(const Contents& contents, std::string_view fate) {
  constexpr std::size_t kListed = 20;  // A screenful.
  std::vector<std::string> warnings = contents.warnings;
  const std::vector<std::string>& broken = contents.broken_curves;
  for (std::size_t i = 0; i < std::min(broken.size(), kListed); ++i)
    warnings.push_back(fmt::format("a curve cannot be read, and {}: {}", fate, broken[i]));
  if (broken.size() > kListed)
    warnings.push_back(fmt::format("the same holds for {} more curves", broken.size() - kListed));
  return warnings;
}

}  // namespace reparam::occt
