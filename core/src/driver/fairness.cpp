#include "driver/fairness.hpp"

#include <numbers>

#include "algebra/interval.hpp"
#include "say.hpp"

namespace reparam::detail {
namespace {

// Of the curvature tolerance, at the ends: 1% by default, where CAD systems stop calling a contact G2. A
// refit keeps them exactly, so this only limits knot removal.
constexpr double kAtEnds = 0.2;

class Comparison {
 public:
  Comparison(const MeasuredCurve& input, const CurvatureProfile& profile, const PiecewiseBezier& result,
             const ParameterMap& map)
      : input_(input), profile_(profile), result_(result) {
    if (const auto* coupling = as<Coupling>(map)) {
      for (const MapSegment& segment : coupling->segments()) add(segment);
    } else {
      for (std::size_t j = 0; j < result.size(); ++j) add(j, map);
    }
    add_ends();
  }

  [[nodiscard]] Fairness fairness() const {
    return {2 * std::asin(std::min(std::sqrt(squared_turn_) / 2, 1.0)) * 180 / std::numbers::pi, error_,
            end_error_, false};
  }
  [[nodiscard]] std::vector<Fault>& faults() { return faults_; }

 private:
  /// Samples for a span of the result. An error has about one peak for each pole, and with four samples to a
  /// peak the largest is seen to within a tenth.
  [[nodiscard]] double per_span() const {
    return 4 + 4.0 * result_.degree() / static_cast<double>(result_.size());
  }

  void add(const MapSegment& segment) {
    if (!(segment.t.width() > 0 && segment.s.width() > 0)) return;
    const double share = segment.s.width() / result_.range(result_.locate(middle(segment.s))).width();
    const int count = static_cast<int>(std::ceil(std::min(share, 1.0) * per_span()));
    double worst = 0;
    for (int k = 0; k < count; ++k) {
      const double t = segment.t.lower + segment.t.width() * k / count;
      worst = weaker(worst, compare(t, segment.forward(t)));
    }
    record(segment.t, worst / input_.options().curvature_tolerance);
  }

  void add(std::size_t j, const ParameterMap& map) {
    const Interval range = result_.range(j);
    // A composition is off by roundoff only, which has no peaks to look for.
    for (const double s : {range.lower + range.width() / 4, range.upper - range.width() / 4})
      compare(map.inverse(s), s);
  }

  void add_ends() {
    const Interval t = input_.path().domain();
    for (const int which : {0, 1}) {
      const double at = which == 0 ? t.lower : t.upper;
      const double s = which == 0 ? result_.domain().lower : result_.domain().upper;
      record({at, at}, compare(at, s) / input_.options().curvature_tolerance);
      if (!profile_.at_end(which)) continue;
      const Vec change = sample_curvature(result_, result_.locate(s), s).curvature - *profile_.at_end(which);
      end_error_ = weaker(end_error_, norm(change) / profile_.largest());
    }
    if (!profile_.at_end(0) || !profile_.at_end(1)) end_error_ = kUnmeasured;
    record(t, unfairness({.curvature_error = 0, .end_curvature_error = end_error_}, input_));
  }

  /// Returns the error of the curvature, where that counts.
  double compare(double t, double s) {
    if (profile_.singular(t)) return 0;
    const std::size_t i = input_.path().locate(t);
    const CurvatureSample before = sample_curvature(input_.path(), i, t);
    const CurvatureSample after = sample_curvature(result_, result_.locate(s), s);
    const Vec turn = after.tangent - before.tangent;
    squared_turn_ = weaker(squared_turn_, dot(turn, turn));
    if (!profile_.continuous(i, t, before)) return 0;
    const double error = norm(after.curvature - before.curvature) / profile_.largest();
    error_ = weaker(error_, error);
    return error;
  }

  void record(Interval t, double excess) {
    if (excess > 1) faults_.push_back({t, excess});
  }

  const MeasuredCurve& input_;
  const CurvatureProfile& profile_;
  const PiecewiseBezier& result_;
  double squared_turn_ = 0;  ///< Of the difference of two unit tangents.
  double error_ = 0;
  double end_error_ = 0;
  std::vector<Fault> faults_;
};

}  // namespace

Fairness sample_fairness(const MeasuredCurve& input, const CurvatureProfile& profile, const Result& result) {
  return Comparison(input, profile, PiecewiseBezier(result.curve), result.certificate.map).fairness();
}

Verdict EvenAndFair::judge(const Candidate& candidate) const {
  Verdict verdict = speed_.judge(candidate);
  Comparison comparison(*input_, *profile_, candidate.path, candidate.map);
  verdict.fairness = comparison.fairness();
  verdict.error = weaker(verdict.error, unfairness(verdict.fairness, *input_));
  verdict.faults.insert(verdict.faults.end(), comparison.faults().begin(), comparison.faults().end());
  return verdict;
}

double unfairness(const Fairness& fairness, const MeasuredCurve& input) {
  const double tolerance = input.options().curvature_tolerance;
  if (tolerance == kInfinity) return 0;
  // A periodic curve has no ends: at its seam it blends like anywhere else.
  const bool ends = !input.curve().periodic() && !std::isnan(fairness.end_curvature_error);
  return weaker(fairness.curvature_error, ends ? fairness.end_curvature_error / kAtEnds : 0) / tolerance;
}

Diagnostic curvature_miss(const Fairness& fairness) {
  const double at_ends = fairness.end_curvature_error;
  const Diagnostic miss = say("curvature-changed", 100 * std::fmax(fairness.curvature_error, at_ends));
  return std::isnan(at_ends) ? miss : say("end-curvature-changed", miss, 100 * at_ends);
}

}  // namespace reparam::detail
