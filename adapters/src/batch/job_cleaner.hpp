// Cleans one curve with its pcurves, no further than the model allows without harm.
#pragma once

#include <cstdint>

#include "batch/job.hpp"
#include "pcurves/feet.hpp"
#include "pcurves/follow.hpp"

namespace reparam::occt {

/// The options for the core, but for the tolerance.
Options options_for(const Job& job, const CleanOptions& options);

/// Its steps are called in their order, each on any thread. They are apart so that they can be timed apart.
class JobCleaner {
 public:
  /// The job and the options must outlive it. `tolerance` is the one that the options mean for the model.
  JobCleaner(const Job& job, const CleanOptions& options, double tolerance)
      : job_(&job), options_(&options), tolerance_(tolerance) {}

  /// The outcome, if the curve's faces have no bearing on it: it has none, may not change or need not.
  [[nodiscard]] std::optional<Done> without_faces();

  /// Samples how far the curve is from its faces, which decides how far it may move.
  void measure(Sides sides);
  void fit_curve();
  /// Throws Error if the pcurves cannot follow.
  [[nodiscard]] Done fit_pcurves();

 private:
  /// What the model would lose by a plain refit.
  enum class Stake : std::uint8_t { kNothing, kExactEdge, kCoveredEdge, kConic, kDeclaredGap };

  /// How the curve may change.
  struct Plan {
    double budget;          ///< For its move and a pcurve's together.
    double aim;             ///< The part of that to spend, where roundoff allows.
    bool exact;             ///< By a method that keeps its shape.
    double widest_gap = 0;  ///< Not to be passed, if anything is at stake.
    Stake stake = Stake::kNothing;
  };

  [[nodiscard]] static std::string_view words_for(Stake stake);
  [[nodiscard]] Plan plan() const;
  [[nodiscard]] bool spares() const { return job_->in_model && !options_->force; }
  [[nodiscard]] Options core_options(bool exact) const;
  [[nodiscard]] Done clean_curve(const Plan& plan) const;
  [[nodiscard]] Done with_pcurves(Done done, const Plan& plan) const;
  void add_pcurve(std::size_t face, const Allowance& allowance, Done& done) const;
  /// Why the model would be worse once an importer has read the result. Empty if it would not.
  [[nodiscard]] std::string harm_on_import(const Done& done) const;
  [[nodiscard]] bool keeps_gap(const Done& done, const Plan& plan) const;
  [[nodiscard]] Done judged(Done done) const;
  [[nodiscard]] Done left(std::string reason, bool spared) const;

  const Job* job_;
  const CleanOptions* options_;
  double tolerance_;
  Sides sides_;
  std::vector<std::optional<FootPolygon>> feet_;  ///< On each bare face that is not plane.
  double gap_ = 0;                                ///< The widest, at samples.
  bool on_curved_face_ = false;
  /// Its gap is widest where an importer measures it, as at an end, so it passes the Boolean check.
  bool gap_is_covered_ = false;
  Plan plan_ = {};
  std::optional<Done> done_;
};

}  // namespace reparam::occt
