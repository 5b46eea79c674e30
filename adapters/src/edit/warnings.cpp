#include "edit/warnings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace reparam::occt {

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
