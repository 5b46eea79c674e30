// Cleans many curves with their pcurves, whatever they were taken from. The threads see plain values only.
#pragma once

#include <Message_ProgressRange.hxx>
#include <functional>
#include <optional>

#include "batch/job.hpp"

namespace reparam::occt {

/// The sides of job i. `error` is for the splines that stand in for conic pcurves, in the unit of the
/// tolerance. Throws Error if the pcurves cannot be had.
using SideSource = std::function<Sides(std::size_t i, double error)>;

/// The diagonal of the box around the jobs' poles, in the unit of the tolerance.
double diagonal_of(const std::vector<Job>& jobs);

/// Runs `action`, and puts the curve's name before the message of an Error that it throws.
void naming(const CurveName& id, const std::function<void()>& action);

class Batch {
 public:
  Batch(std::vector<Job> jobs, const CleanOptions& options, double diagonal);

  /// Cleans the curves, and has the pcurves of those that changed follow.
  void clean(const SideSource& sides, const Message_ProgressRange& progress);

  /// Takes a result back. It is `spared` if `force` would keep it.
  void decline(std::size_t i, std::string reason, bool spared = false);

  [[nodiscard]] std::size_t size() const { return jobs_.size(); }
  [[nodiscard]] const Job& job(std::size_t i) const { return jobs_[i]; }
  [[nodiscard]] const Done& done(std::size_t i) const { return *done_[i]; }
  [[nodiscard]] double tolerance() const { return tolerance_; }
  /// What to add to the tolerance of the edge of job i.
  [[nodiscard]] double tolerance_growth(std::size_t i) const;
  [[nodiscard]] Report report() const;

  [[nodiscard]] Survey inspect(const Message_ProgressRange& progress) const;

 private:
  [[nodiscard]] std::vector<double> costs() const;
  /// Runs work on the pcurves of job i, and declines its result if that fails.
  void guarded(std::size_t i, const std::function<void()>& action);

  std::vector<Job> jobs_;
  CleanOptions options_;
  double tolerance_;
  std::vector<std::optional<Done>> done_;
  Times seconds_;
};

}  // namespace reparam::occt
