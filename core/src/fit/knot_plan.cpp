#include "fit/knot_plan.hpp"

namespace reparam::detail {

KnotPlan::KnotPlan(const Fit& fit)
    : degree_(fit.spline.degree), breaks_(fit.spline.breaks()), errors_(fit.errors) {
  // One round may change a span's width only so much: an error says little about a far finer or coarser fit.
  constexpr double kLeastDemand = 0.4;
  constexpr double kMostDemand = 4;
  // A smooth input would give degree + 1. The knots of real ones slow the convergence.
  const double order = degree_ - 1;
  summed_.reserve(breaks_.size());
  summed_.push_back(0);
  for (const double error : errors_) {
    summed_.push_back(summed_.back() + std::clamp(std::pow(error, 1 / order), kLeastDemand, kMostDemand));
  }
}

void KnotPlan::spread(std::size_t first, std::size_t last, std::size_t count,
                      std::vector<double>& out) const {
  std::size_t j = first;
  for (std::size_t k = 1; k < count; ++k) {
    const double level =
        std::lerp(summed_[first], summed_[last], static_cast<double>(k) / static_cast<double>(count));
    while (j + 1 < last && summed_[j + 1] < level) ++j;
    const double x =
        std::lerp(breaks_[j], breaks_[j + 1], (level - summed_[j]) / (summed_[j + 1] - summed_[j]));
    if (x > out.back() && x < breaks_[last]) out.push_back(x);
  }
  out.push_back(breaks_[last]);
}

std::vector<double> KnotPlan::levelled(std::size_t spans) const {
  std::vector<double> out = {breaks_.front()};
  spread(0, errors_.size(), spans, out);
  return out;
}

std::vector<double> KnotPlan::mended() const {
  std::vector<double> out = {breaks_.front()};
  // Where many spans fail narrowly, the input has detail of their size, and the errors hardly fall until they
  // resolve it. Adding a span for so many failures gets past that in a few rounds.
  constexpr std::size_t kFailuresToSpan = 5;
  const std::size_t n = errors_.size();
  const auto near_failure = [&](std::size_t j) {
    return errors_[j] > 1 || (j > 0 && errors_[j - 1] > 1) || (j + 1 < n && errors_[j + 1] > 1);
  };
  for (std::size_t first = 0, last = 0; first < n; first = last) {
    while (last < n && near_failure(last)) ++last;
    if (last == first) {
      out.push_back(breaks_[++last]);
      continue;
    }
    const auto failures = std::ranges::count_if(std::span(errors_).subspan(first, last - first),
                                                [](double error) { return error > 1; });
    const std::size_t added = 1 + static_cast<std::size_t>(failures) / kFailuresToSpan;
    const auto wanted = static_cast<std::size_t>(std::ceil(summed_[last] - summed_[first]));
    spread(first, last, std::max(last - first + added, wanted), out);
  }
  return out;
}

std::vector<double> graded(const std::vector<double>& breaks, double shortest) {
  // The largest ratio of neighbouring spans. A short span beside a far longer one makes the fit ring; a
  // smaller ratio spends more spans on the transition.
  constexpr double kGrowth = 6;
  std::vector<double> kept = {breaks.front()};
  for (const double x : breaks) {
    if (x - kept.back() >= shortest && breaks.back() - x >= shortest) kept.push_back(x);
  }
  kept.push_back(breaks.back());
  std::vector<double> out = kept;
  for (std::size_t j = 0; j + 1 < kept.size(); ++j) {
    const double half = (kept[j + 1] - kept[j]) / 2;
    // A break is left out if it would come within half a step of the middle.
    double step = j > 0 ? kGrowth * (kept[j] - kept[j - 1]) : half;
    for (; 1.5 * step < half; step *= kGrowth) out.push_back(kept[j] + step);
    step = j + 2 < kept.size() ? kGrowth * (kept[j + 2] - kept[j + 1]) : half;
    for (; 1.5 * step < half; step *= kGrowth) out.push_back(kept[j + 1] - step);
  }
  std::ranges::sort(out);
  return out;
}

}  // namespace reparam::detail
