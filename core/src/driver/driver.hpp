// The one adaptive loop (Bloomenthal and Cohen, section 4): a method proposes a curve, proofs judge it
// against the input and a target, and the method refines where they fail. Curves that share knots go through
// it together.
#pragma once

#include <optional>
#include <span>

#include "input/measured_curve.hpp"
#include "proof/deviation.hpp"

namespace reparam::detail {

/// A proposed result, in its final coordinates and domain.
struct Candidate {
  Curve curve;
  PiecewiseBezier path;
  ParameterMap map;
  double expected = 0;  ///< A distance from the input that is known to occur.
};

/// How well a candidate meets a target.
struct Verdict {
  double error = 0;  ///< Proven, in units of the target's tolerance.
  Interval speed = {1, 1};
  std::vector<Fault> faults = {};
  Fairness fairness = {};
};

/// What the new parameter is to achieve, such as constant speed. It judges a candidate by a proof; a
/// `TargetParametrization` only tells a method where to aim.
class Target {
 public:
  virtual ~Target() = default;
  [[nodiscard]] virtual Verdict judge(const Candidate& candidate) const = 0;
  /// Says what a result with this error has missed.
  [[nodiscard]] virtual Diagnostic miss(double error) const = 0;
};

/// What the driver's last step, knot removal, may spend: nothing, only roundoff so that an exact result stays
/// exact, or all that is left of the tolerance.
enum class Removal { kNothing, kRoundoff, kRestOfTolerance };

/// One of the methods, at work on some inputs: it proposes curves, and refines them where their proofs fail.
class Builder {
 public:
  virtual ~Builder() = default;
  /// A candidate for each input. None if roundoff would merge the knots or spoil the weights.
  [[nodiscard]] virtual std::vector<Candidate> propose() = 0;
  /// Each input's faults are sorted by their start. Returns what stops the method, or nothing if it has
  /// more to propose.
  [[nodiscard]] virtual std::optional<Diagnostic> refine(std::span<const std::vector<Fault>> faults) = 0;
  /// Nothing, for a method that thins its knots as it goes.
  [[nodiscard]] virtual Removal removal() const { return Removal::kNothing; }
};

struct Outcome {
  /// The best candidates within the shape tolerance, as `kImproved` or `kPartial`. Empty if there were none.
  std::vector<Result> results = {};
  double error = kInfinity;  ///< The largest of their verdicts.
  Diagnostic obstacle = {};  ///< What ended the search early.

  [[nodiscard]] bool met() const { return error <= 1; }
};

Outcome drive(std::span<const MeasuredCurve* const> inputs, const Target& target, Builder& method);

inline Outcome drive(const MeasuredCurve& input, const Target& target, Builder& method) {
  return drive(std::array{&input}, target, method);
}

/// Nothing if roundoff has merged knots or spoilt a pole.
std::optional<Curve> valid_curve(Curve::Data data);

/// The rows as candidates under one map; or none, if one is not a valid curve.
std::vector<Candidate> candidates_of(std::vector<Curve::Data> rows, const ParameterMap& map);

/// Gives a clamped result the very end points of the input.
void keep_ends(const Curve& input, Curve::Data& result);

}  // namespace reparam::detail
