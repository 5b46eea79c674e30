// Each change is tried on a window of spans around it, and kept only if the window still passes its
// targets. So the spline is valid at all times, and its parameters never have far to move. A long spline is
// worked in blocks, which keeps the time linear.
#include "points/trial_thinning.hpp"

#include "points/refitter.hpp"
#include "points/trial_fairness.hpp"

namespace reparam::detail {
namespace {

/// How hard to search.
struct Effort {
  int levellings;     ///< Of a window's breaks, after a near miss.
  double least_gain;  ///< The share of its knots that a sweep must remove to be worth another.
};

class Thinner {
 public:
  Thinner(int dimension, double tolerance, Effort effort)
      : refitter_(dimension, tolerance), tolerance_(tolerance), effort_(effort) {}

  void thin(TrialSpline& spline, std::span<TargetPoint> targets) {
    // A break's neighbours spread into its gap, which suits a smooth shape, or stay, which suits a local
    // feature. The sweeps take turns, and end when both kinds have stopped gaining.
    constexpr std::array<std::size_t, 2> kSpreads = {2, 0};
    for (std::size_t sweep = 0, idle = 0; idle < kSpreads.size(); ++sweep) {
      const auto had = static_cast<double>(spline.spans());
      // After a removal the next breaks are left for the next sweep, so that the knots thin out evenly.
      for (std::size_t j = spline.first_free(); j <= spline.last_free();)
        j += remove(spline, targets, j, kSpreads[sweep % kSpreads.size()]) ? 2 : 1;
      idle = had - static_cast<double>(spline.spans()) > effort_.least_gain * had ? 0 : idle + 1;
      if (idle == 1) remove_inflections(spline, targets);
    }
    remove_inflections(spline, targets);
  }

 private:
  /// The first span and the end of the window for a change from one break to another.
  [[nodiscard]] std::array<std::size_t, 2> window(const TrialSpline& spline, std::size_t from,
                                                  std::size_t to) const {
    // Free breaks on each side. With 5, the UIUC airfoils lose no more poles.
    constexpr std::size_t kMargin = 3;
    const std::size_t reach = kMargin + spline.degree;
    // No window crosses the seam, so a change near it takes the whole curve. `thin_knots` sees that this is
    // short.
    if (spline.closed && (from < reach || to + reach > spline.spans())) return {0, spline.spans()};
    return {from > reach ? from - reach : 0, std::min(to + reach, spline.spans())};
  }

  bool remove(TrialSpline& spline, std::span<TargetPoint> targets, std::size_t j, std::size_t spread) {
    if (spline.closed && spline.spans() <= std::max<std::size_t>(spline.degree + 1, 3)) return false;
    const auto [first, last] = window(spline, j, j);
    const TrialSpline present = spline.part(first, last);
    TrialSpline changed = present;
    j -= first;
    changed.remove_break(j);
    // The breaks from `low` to `high` bound one span fewer, graded as they were.
    const std::size_t low = j - 1 - std::min(spread, j - present.first_free());
    const std::size_t high = j + 1 + std::min(spread, present.last_free() - j);
    for (std::size_t k = 1; low + k + 1 < high; ++k) {
      const Interval span = present.span(low + k);
      changed.knots[spline.degree + low + k] =
          std::lerp(span.lower, span.upper, static_cast<double>(k) / static_cast<double>(high - low - 1));
    }
    changed.wrap();
    if (!refitter_.refit(present, changed, within(targets, present.domain()), effort_.levellings))
      return false;
    spline.replace(first, last, changed);
    return true;
  }

  /// Tries to turn round each run of bends that go one way, if it is shallow enough to be scatter.
  void remove_inflections(TrialSpline& spline, std::span<TargetPoint> targets) {
    // In tolerances. Ten times this turns no more runs round on the UIUC airfoils, and costs more tries.
    constexpr double kDeepest = 30;
    const std::size_t bends = spline.poles.size() - 2;
    for (std::size_t first = 0, last = 0; first < bends; first = last) {
      Vec binormal{};
      double depth = 0;
      for (; last < bends; ++last) {
        const PolygonBend bend(spline, last);
        const Vec turn = cross(unit(bend.velocity), bend.value);
        if (!(norm(turn) > kNoTurn * norm(bend.velocity))) continue;
        if (dot(turn, binormal) < 0) break;
        binormal = unit(turn);
        depth = std::max(depth, norm(turn));
      }
      if (last - first < bends && depth < kDeepest * tolerance_)
        turn_round(spline, targets, {first, last, -binormal});
    }
  }

  void turn_round(TrialSpline& spline, std::span<TargetPoint> targets, Convexity run) {
    // Bend i is nearest to break i + 1 - (degree - 1) / 2.
    const auto nearest = [&](std::size_t bend) {
      return std::min(bend + 1 - std::min<std::size_t>(bend + 1, (spline.degree - 1) / 2), spline.spans());
    };
    const auto [first, last] = window(spline, nearest(run.first), nearest(run.last - 1));
    const TrialSpline present = spline.part(first, last);
    TrialSpline changed = present;
    // The bend on each side is held too, or the inflection would only move there.
    run.first = std::max(run.first, first + 1) - first - 1;
    run.last = std::min(run.last + 1 - first, present.poles.size() - 2);
    if (refitter_.refit(present, changed, within(targets, present.domain()), effort_.levellings, run))
      spline.replace(first, last, changed);
  }

  Refitter refitter_;
  double tolerance_;
  Effort effort_;
};

/// Works on blocks of so many spans.
void thin_blocks(TrialSpline& spline, std::span<TargetPoint> targets, Thinner& thinner, std::size_t length) {
  TrialSpline thinned;
  for (std::size_t first = 0, last = length; first < spline.spans(); first = last, last += length) {
    if (last + length / 4 > spline.spans()) last = spline.spans();
    TrialSpline block = spline.part(first, last);
    thinner.thin(block, within(targets, block.domain()));
    if (first == 0)
      thinned = std::move(block);
    else
      thinned.append(block);
  }
  spline.replace(0, spline.spans(), thinned);
}

}  // namespace

void thin_knots(TrialSpline& spline, std::span<TargetPoint> targets, int dimension, double tolerance) {
  // The knots at the ends of a block stay, so it is long enough to make those a small share.
  const std::size_t block = std::size_t{32} * (spline.degree + 1);
  // In blocks. A spline this long gets the quick search, which leaves some percent more poles in a fifth of
  // the time.
  constexpr std::size_t kLong = 8;
  constexpr Effort kThorough = {.levellings = 3, .least_gain = 0};
  constexpr Effort kQuick = {.levellings = 0, .least_gain = 0.1};
  while (spline.spans() > 2 * block) {
    const std::size_t had = spline.spans();
    const bool quick = had > kLong * block;
    Thinner thinner(dimension, tolerance, quick ? kQuick : kThorough);
    thin_blocks(spline, targets, thinner, block);
    // Another pass frees the knots at the blocks' ends, but is only worth it after a large gain.
    if (spline.spans() > std::max(2 * block, had / 2)) return;
  }
  Thinner(dimension, tolerance, kThorough).thin(spline, targets);
}

}  // namespace reparam::detail
