// Proven bounds on the Fréchet distance: the shortest leash on which two walkers, neither ever stepping back,
// can each go the whole of a curve.
#pragma once

#include <optional>
#include <string>

#include "reparam/match.hpp"
#include "reparam/parameter_map.hpp"

namespace reparam {

/// How the slope of the map through closest points is estimated (Bloomenthal and Cohen, section 5.3.4).
enum class SlopeEstimate {
  kProjection,  ///< From the two velocities, where their directions are alike.
  kFitting,     ///< From neighbouring pairs.
};

struct DistanceOptions {
  /// If positive, the question is only whether the distance is within it. Otherwise the distance is bracketed
  /// to 1%, or to 1e-6 of the curves' size.
  double tolerance = 0;
  /// Also try the second curve backwards, and from any start if both are closed.
  bool align = true;
  SlopeEstimate slope = SlopeEstimate::kProjection;
  /// The budget: how many pairs of segments may be looked at.
  std::size_t max_cells = 200'000'000;
};

enum class Answer {
  kWithin,     ///< The upper bound is within the tolerance.
  kBeyond,     ///< The lower bound is beyond it.
  kUndecided,  ///< It lies between the bounds, or the bracket is wider than promised: see the reason.
  kBracketed,  ///< There was no tolerance.
};

/// "within", "beyond", "undecided" or "bracketed".
[[nodiscard]] REPARAM_API std::string_view to_string(Answer answer);

/// Why the distance is no less than the lower bound: on a leash of that length, the walker on the first curve
/// gets no further than about here, or the other cannot then finish.
struct Witness {
  double parameter = 0;
  Point point = {};
};

struct Distance {
  Answer answer = Answer::kBracketed;
  double lower = 0;
  double upper = 0;
  /// The second curve as it was walked: perhaps reversed over the same domain, and then started elsewhere.
  Curve second;
  bool reversed = false;
  /// It shows the upper bound: first(t) and second(map.forward(t)) are no further apart.
  ParameterMap map = {{0, 1}, {0, 1}};
  /// There is one if the lower bound is positive.
  std::optional<Witness> witness = {};
  std::string reason = {};
  /// The message above, as data.
  Diagnostic reason_data = {};
};

/// Throws Error for a bad option.
[[nodiscard]] REPARAM_API Distance distance(const Curve& first, const Curve& second,
                                            const DistanceOptions& options = {});

/// The same with their slack in the bounds.
[[nodiscard]] REPARAM_API Distance distance(const Section& first, const Section& second,
                                            const DistanceOptions& options = {});

}  // namespace reparam
