// The one adaptive loop (Bloomenthal and Cohen, section 4): a method proposes a curve, proofs judge it
// against the input and a target, and the method refines where they fail.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "driver/subject.hpp"
#include "proof/deviation.hpp"

namespace reparam::detail {

/// A proposed result, in its final coordinates and domain.
struct Candidate {
  Curve curve;
  Path path;
  Coupling coupling;
  double expected = 0;  ///< A distance from the input that is known to occur.
};

/// How well a candidate meets a target.
struct Verdict {
  double error = 0;  ///< Proven, in units of the target's tolerance.
  Interval speed = {1, 1};
  std::vector<Fault> faults = {};
};

/// What the new parameter is to be.
class Target {
 public:
  virtual ~Target() = default;
  [[nodiscard]] virtual Verdict judge(const Candidate& candidate) const = 0;
  /// Says what a result with this verdict has missed.
  [[nodiscard]] virtual std::string miss(const Verdict& verdict) const = 0;
};

/// A way to build a curve with that parameter.
class Method {
 public:
  virtual ~Method() = default;
  /// Nothing if the knots that the method needs cannot be told apart in the result's domain.
  [[nodiscard]] virtual std::optional<Candidate> propose() = 0;
  /// The faults are sorted by their start. Returns what stops the method, or nothing if it has more to
  /// propose.
  [[nodiscard]] virtual std::optional<std::string> refine(std::span<const Fault> faults) = 0;
};

struct Outcome {
  /// The best candidate within the shape tolerance, as `kImproved` or `kPartial`.
  std::optional<Result> result;
  double error = kInfinity;  ///< That of its verdict.
  std::string obstacle;      ///< What ended the search early.
};

Outcome drive(const Subject& subject, const Target& target, Method& method);

}  // namespace reparam::detail
