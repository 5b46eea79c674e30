// Cleans many curves with their pcurves, whatever they were taken from. The threads see plain values only.
#pragma once

#include <Message_ProgressRange.hxx>
#include <functional>
#include <optional>

#include "geometry/pcurve.hpp"
#include "reparam/occt/report.hpp"

namespace reparam::occt {

struct Job {
  CurveName id;
  Curve curve;
  double unit = 1;          ///< The length of the curve's unit, in that of the tolerance.
  double slack = 0;         ///< How far the curve is from the real one, in the unit of the tolerance.
  double room = 1e300;      ///< How far the model lets it move, likewise.
  double uncertainty = 0;   ///< What its file declares, likewise. Zero if none.
  double declared_gap = 0;  ///< An edge's tolerance, likewise. Zero if it is no edge.
  bool has_pcurves = false;
  /// It bounds a spline surface on which its file has no pcurve, so an importer has to make one.
  bool lacks_pcurve = false;
  bool seam = false;      ///< One face has it on both sides.
  bool in_model = false;  ///< Then a refit may not bring it its first C0 knot.
  /// Edges use parts of it. For those to be even, the whole has to be within half the speed tolerance.
  bool used_in_part = false;
  std::string obstacle = {};  ///< Why it has to stay as it is, if it has to.
};

struct Done {
  Result result;  ///< In the curve's unit.
  std::vector<Curve> pcurves = {};
  double gap_growth = 0;           ///< In the unit of the tolerance, like the next.
  std::optional<double> gap = {};  ///< To the faces that it has a pcurve on, and to planes.
  bool gap_sampled = false;        ///< One of its surfaces allows no bound on those two.
  std::string unproven = {};       ///< Why `gap` is not a proven bound for all of its faces, if it is not.
  bool projected = false;

  [[nodiscard]] bool changed() const { return result.certificate.changed(); }
};

/// The pcurves of job i, for the given error in the unit of the tolerance. Throws Error if they cannot be
/// had.
using PcurveSource = std::function<std::vector<Pcurve>(std::size_t i, double error)>;

/// The other faces of job i, once its pcurves have been asked for.
using FaceSource = std::function<std::vector<BareFace>(std::size_t i)>;

/// The diagonal of the box around the jobs' poles, in the unit of the tolerance.
double diagonal_of(const std::vector<Job>& jobs);

/// Runs `action`, and puts the curve's name before the message of an Error that it throws.
void naming(const CurveName& id, const std::function<void()>& action);

class Batch {
 public:
  Batch(std::vector<Job> jobs, const CleanOptions& options, double diagonal);

  /// Cleans the curves, and has the pcurves of those that changed follow.
  void clean(const PcurveSource& pcurves, const FaceSource& bare_faces,
             const Message_ProgressRange& progress);

  /// Takes a result back.
  void decline(std::size_t i, std::string reason);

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
  [[nodiscard]] double budget(const Job& job) const;
  /// The part of the budget to spend, where roundoff allows.
  [[nodiscard]] double aim(const Job& job) const;
  [[nodiscard]] Options options_for(const Job& job) const;
  [[nodiscard]] Result clean_curve(const Job& job) const;
  /// Runs work on the pcurves of job i, and declines its result if that fails.
  void guarded(std::size_t i, const std::function<void()>& action);
  void bring_along(std::size_t i, const std::vector<Pcurve>& pcurves,
                   const std::vector<BareFace>& bare_faces);

  std::vector<Job> jobs_;
  CleanOptions options_;
  double tolerance_;
  std::vector<std::optional<Done>> done_;
  Times seconds_;
};

}  // namespace reparam::occt
