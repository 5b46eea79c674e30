#include "reparam/options.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "reparam/result.hpp"
#include "say.hpp"

namespace reparam {

void validate(const Options& options) {
  // Speed bounds need a hundredth of this, which is near the error of the length.
  constexpr double kFinestSpeed = 1e-7;
  constexpr double kFinestLength = 1e-8;     // Likewise.
  constexpr double kFinestCurvature = 1e-3;  // Samples of the curvature are no surer than this.
  constexpr int kMaxContinuity = 4;          // As many derivatives as a refit can match at a seam.
  if (!(options.tolerance > 0) || !std::isfinite(options.tolerance)) {
    throw Error(say("tolerance-not-positive", options.tolerance));
  }
  if (!(options.speed_tolerance >= kFinestSpeed && options.speed_tolerance < 1)) {
    throw Error(fmt::format("the speed tolerance is {}, but must be at least {} and less than 1 (0.01 is 1%)",
                            options.speed_tolerance, kFinestSpeed));
  }
  if (options.continuity < 0 || options.continuity > kMaxContinuity) {
    throw Error(fmt::format("the continuity is {}, but must be 0 to {}", options.continuity, kMaxContinuity));
  }
  const int lowest = std::max(3, options.continuity + 1);
  if (options.max_degree < lowest || options.max_degree > Curve::kMaxDegree) {
    throw Error(
        say("max-degree-out-of-range", options.max_degree, lowest, Curve::kMaxDegree, options.continuity));
  }
  if (!(options.corner_angle >= 0 && options.corner_angle <= 90)) {
    throw Error(fmt::format("the corner angle is {}, but must be 0 to 90 degrees", options.corner_angle));
  }
  if (options.method < Method::kSmooth || options.method > Method::kMoebiusL2)
    throw Error("the method is unknown");
  if (options.length_tolerance != 0 &&
      !(options.length_tolerance >= kFinestLength && options.length_tolerance < 1)) {
    throw Error(fmt::format("the length tolerance is {}, but must be at least {} and less than 1",
                            options.length_tolerance, kFinestLength));
  }
  if (options.length_tolerance > 0 && !is_exact(options.method))
    throw Error(say("length-tolerance-needs-exact"));
  if (!(options.curvature_tolerance >= kFinestCurvature)) {
    throw Error(fmt::format("the curvature tolerance is {}, but must be at least {} (0.05 is 5%), or none",
                            options.curvature_tolerance, kFinestCurvature));
  }
  if (options.max_pieces == 0) throw Error("the budget of pieces is 0, but must be at least 1");
}

std::string_view to_string(Status status) {
  switch (status) {
    case Status::kImproved:
      return "improved";
    case Status::kUnchanged:
      return "unchanged";
    case Status::kPartial:
      return "partial";
    case Status::kSkipped:
      break;
  }
  return "skipped";
}

}  // namespace reparam
