#include "map_fit/slope_survey.hpp"

#include "algebra/interval.hpp"
#include "algebra/roots.hpp"

namespace reparam::detail {
namespace {

/// The one of these rising places that lies nearest the middle of the range, if any lies well inside it.
std::optional<double> innermost(const std::vector<double>& places, Interval range, double margin) {
  const auto next = std::ranges::lower_bound(places, middle(range));
  std::optional<double> best;
  for (auto place = next == places.begin() ? next : next - 1; place != places.end() && place <= next;
       ++place) {
    const bool inside =
        *place > range.lower + margin * range.width() && *place < range.upper - margin * range.width();
    if (inside && (!best || std::abs(*place - middle(range)) < std::abs(*best - middle(range))))
      best = *place;
  }
  return best;
}

}  // namespace

SlopeSurvey::SlopeSurvey(const TargetParametrization& target, std::vector<double> breaks)
    : target_(&target), breaks_(std::move(breaks)), grid_(target.grid()), jumps_(breaks_) {
  constexpr double kSame = 1e-9;  // A relative change of the slope that is smaller may be roundoff.
  // Samples to a step of the grid. The slope changes little over one, so more would find few further extrema.
  constexpr int kSteps = 2;
  std::array<double, 3> places{};
  std::array<double, 3> slopes{};
  std::size_t count = 0;  // Since the last jump.
  for (std::size_t i = 0; i + 1 < grid_.size(); ++i) {
    for (int k = 0; k < kSteps; ++k) {
      const double t = std::lerp(grid_[i], grid_[i + 1], 1.0 * k / kSteps);
      const double before = target.slope(t, true);
      const double after = target.slope(t, false);
      places = {places[1], places[2], t};
      slopes = {slopes[1], slopes[2], before};
      const double rise = slopes[1] - slopes[0];
      if (++count > 2 && rise * (slopes[2] - slopes[1]) < 0 && std::abs(rise) > kSame * slopes[1]) {
        const double peak =
            minimum([&](double at) { return std::copysign(target.slope(at, false), -rise); }, {places[0], t});
        if (extrema_.empty() || peak > extrema_.back()) extrema_.push_back(peak);
      }
      if (std::abs(after - before) <= kSame * std::max(before, after)) continue;
      jumps_.push_back(t);
      slopes[2] = after;
      count = 1;
    }
  }
  std::ranges::sort(jumps_);
}

std::optional<double> SlopeSurvey::jump_in(Interval t) const { return innermost(jumps_, t, 0); }

std::optional<double> SlopeSurvey::extremum_in(Interval t) const {
  constexpr double kMargin = 1e-3;  // Of the range. A cut that is nearer to an end would only leave a sliver.
  return innermost(extrema_, t, kMargin);
}

double SlopeSurvey::error_of(std::span<const Piece> pieces) const {
  // Besides the grid. The error of a piece has few extrema; a peak that these miss costs a round of the
  // proof.
  constexpr int kSteps = 6;
  double worst = 0;
  for (const Piece& piece : pieces) {
    const auto check = [&](double s, double t, bool from_left) {
      worst = std::max(worst, target_->error(t, s, piece.slope(s), from_left));
    };
    for (int k = 0; k <= kSteps; ++k) {
      const double s = std::lerp(piece.s.lower, piece.s.upper, 1.0 * k / kSteps);
      check(s, piece.value(s), k == kSteps);
    }
    for (auto t = std::ranges::upper_bound(grid_, piece.t.lower); t != grid_.end() && *t < piece.t.upper;
         ++t) {
      check(std::lerp(piece.s.lower, piece.s.upper, piece.share_at(*t)), *t, false);
    }
  }
  return worst;
}

}  // namespace reparam::detail
