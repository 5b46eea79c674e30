#include "fit/samples.hpp"
#include "algebra/interval.hpp"

namespace reparam::detail {
namespace {

constexpr int kMaxDepth = 60;  // Past this, halving a range of doubles yields nothing new.

/// The length of a circular arc with this chord and these tangents, to fourth order in the turn.
double arc(const Sample& a, const Sample& b) {
  const Vec turn = b.tangent - a.tangent;
  return norm(b.point - a.point) * (1 + std::min(dot(turn, turn), 1.0) / 24);
}

bool stopped(const Sample& sample) { return dot(sample.tangent, sample.tangent) == 0; }

}  // namespace

Samples::Samples(const Path& path, std::span<const double> seeds, Schedule schedule)
    : path_(&path), schedule_(std::move(schedule)), origin_(path.origin(path.locate(seeds.front()))) {
  for (const double t : seeds) samples_.push_back(at(t, t == seeds.back()));
}

Samples::Samples(const Path& path, std::span<const double> seeds, const Course& course)
    : path_(&path), folds_(course.folds), origin_(path.origin(path.locate(seeds.front()))) {
  const double length = course.length;
  samples_.reserve(2 * seeds.size() + 32);
  samples_.push_back(at(seeds.front()));
  const Sample last = at(seeds.back(), true);
  for (const double t : seeds.subspan(1, seeds.size() - 2)) {
    const Sample next = at(t);
    const bool apart =
        std::min(norm(next.point - samples_.back().point), norm(next.point - last.point)) > course.resolution;
    if (apart && !stopped(next) && holder(folds_, t) == nullptr) samples_.push_back(next);
  }
  samples_.push_back(last);
  auto fold = std::ranges::upper_bound(folds_, seeds.front(), {}, &Interval::upper);
  for (; fold != folds_.end() && fold->lower < last.t; ++fold) {
    for (const double t : {fold->lower, fold->upper}) {
      const auto next = std::ranges::lower_bound(samples_, t, {}, &Sample::t);
      if (next != samples_.begin() && next != samples_.end() && next->t > t) samples_.insert(next, at(t));
    }
  }
  samples_.front().tangent = course.start;
  samples_.back().tangent = course.end;
  for (std::size_t i = 1; i < samples_.size(); ++i) {
    samples_[i].step = arc(samples_[i - 1], samples_[i]);
    samples_[i].x = samples_[i - 1].x + samples_[i].step;
  }
  const double scale = samples_.back().x > 0 ? length / samples_.back().x : 0;
  for (Sample& sample : samples_) sample.x = std::min(length, scale * sample.x);
  samples_.back().x = length;
}

Sample Samples::at(double t, bool from_left) const {
  constexpr double kNoise = 1e3;  // A velocity within so many roundoffs of zero has no direction.
  const std::size_t i = path_->locate(t, from_left);
  const Jet jet = path_->jet(i, t, origin_);
  const double speed = norm(jet.velocity);
  const bool moves = speed * path_->range(i).width() > kNoise * path_->roundoff(i);
  return {t, schedule_ ? schedule_(t) : 0, 0, jet.point, moves ? (1 / speed) * jet.velocity : Vec{}};
}

template <class Test>
void Samples::reach(std::vector<Sample>& out, Sample to, const Test& too_wide, int depth) const {
  const Sample& from = out.back();
  double t = middle({from.t, to.t});
  if (const Interval* fold = holder(folds_, t)) t = fold->lower > from.t ? fold->lower : fold->upper;
  if (depth < kMaxDepth && t > from.t && t < to.t && too_wide(from, to, depth)) {
    Sample between = at(t);
    if (!schedule_) {
      if (stopped(between)) between.tangent = unit(from.tangent + to.tangent);
      between.step = arc(from, between);
      to.step = arc(between, to);
      const double whole = between.step + to.step;
      between.x = from.x + (to.x - from.x) * (whole > 0 ? between.step / whole : 0.5);
    }
    between.x = std::clamp(between.x, from.x, to.x);
    reach(out, between, too_wide, depth + 1);
    reach(out, to, too_wide, depth + 1);
  } else {
    out.push_back(to);
  }
}

void Samples::cover(const Spline& spline) {
  constexpr double kPerPole = 3;
  // A gap may hold no more than a share of the step between two sites, nor of a span.
  std::vector<double> sites(spline.poles.size());
  for (std::size_t i = 0; i < sites.size(); ++i) sites[i] = spline.site(i);
  std::size_t i = 0;
  std::size_t j = 0;
  const auto too_wide = [&](const Sample& from, const Sample& to, int /*depth*/) {
    while (i + 2 < sites.size() && sites[i + 1] <= from.x) ++i;
    while (j + 1 < spline.spans() && spline.span(j).upper <= from.x) ++j;
    const double gap = kPerPole * (to.x - from.x);
    for (std::size_t k = i; k + 1 < sites.size() && sites[k] < to.x; ++k) {
      if (gap > sites[k + 1] - sites[k]) return true;
    }
    for (std::size_t k = j; k < spline.spans() && spline.span(k).lower < to.x; ++k) {
      if (gap > spline.span(k).width()) return true;
    }
    return false;
  };
  spare_.assign(1, samples_.front());
  for (std::size_t k = 1; k < samples_.size(); ++k) reach(spare_, samples_[k], too_wide, 0);
  samples_.swap(spare_);
}

void Samples::crowd(std::span<const Interval> ranges) {
  auto range = ranges.begin();
  const auto overlaps = [&](const Sample& from, const Sample& to, int depth) {
    while (range != ranges.end() && range->upper < from.t) ++range;
    return depth == 0 && range != ranges.end() && range->lower <= to.t;
  };
  spare_.assign(1, samples_.front());
  for (std::size_t k = 1; k < samples_.size(); ++k) reach(spare_, samples_[k], overlaps, 0);
  samples_.swap(spare_);
}

void Samples::slide(std::span<const double> x, double play) {
  const double end = samples_.back().x;
  double length = 0;
  for (const Sample& sample : samples_) length += sample.step;
  const double scale = end / length;
  const auto gain = [&](std::size_t i) {
    const double step = scale * samples_[i].step;
    const double wanted = (i + 1 < x.size() ? x[i] : end) - (i > 1 ? x[i - 1] : 0) - step;
    return std::isfinite(wanted) ? std::clamp(wanted, -play * step, play * step) : 0;
  };
  // What was gained must equal what was lost, so the larger of the two is cut down.
  double gained = 0;
  double lost = 0;
  for (std::size_t i = 1; i < samples_.size(); ++i) {
    const double change = gain(i);
    gained += std::max(change, 0.0);
    lost += std::max(-change, 0.0);
  }
  const double of_gains = gained > lost ? lost / gained : 1;
  const double of_losses = lost > gained ? gained / lost : 1;
  for (std::size_t i = 1; i + 1 < samples_.size(); ++i) {
    const double change = gain(i);
    const double step = scale * samples_[i].step + (change > 0 ? of_gains : of_losses) * change;
    samples_[i].x = std::min(end, samples_[i - 1].x + step);
  }
}

std::vector<double> Samples::turning_points(double angle) const {
  std::vector<double> points = {samples_.front().x};
  double turned = 0;
  for (std::size_t i = 1; i + 1 < samples_.size(); ++i) {
    turned += norm(samples_[i].tangent - samples_[i - 1].tangent);
    if (turned < angle || samples_[i].x <= points.back() || samples_[i].x >= samples_.back().x) continue;
    points.push_back(samples_[i].x);
    turned = 0;
  }
  points.push_back(samples_.back().x);
  return points;
}

void Samples::clear_folds(std::vector<double>& breaks) const {
  auto fold = std::ranges::upper_bound(folds_, samples_.front().t, {}, &Interval::upper);
  for (; fold != folds_.end() && fold->lower < samples_.back().t; ++fold) {
    const auto after = std::ranges::lower_bound(samples_, fold->upper, {}, &Sample::t);
    if (after == samples_.end() || after[-1].t < fold->lower || after->t > fold->upper) continue;
    const double width = after->x - after[-1].x;
    const auto first = std::lower_bound(breaks.begin() + 1, breaks.end() - 1, after[-1].x - width);
    breaks.erase(first, std::upper_bound(first, breaks.end() - 1, after->x + width));
  }
}

void Samples::sketch(Spline& spline) const {
  std::size_t k = 0;
  for (std::size_t i = 0; i < spline.poles.size(); ++i) {
    const double x = spline.site(i);
    while (k + 2 < samples_.size() && samples_[k + 1].x < x) ++k;
    const Sample& from = samples_[k];
    const Sample& to = samples_[k + 1];
    const double share = to.x > from.x ? (x - from.x) / (to.x - from.x) : 0;
    spline.poles[i] = from.point + share * (to.point - from.point);
  }
}

}  // namespace reparam::detail
