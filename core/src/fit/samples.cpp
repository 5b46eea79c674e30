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

Samples::Samples(const PiecewiseBezier& path, std::span<const double> seeds, Pairing pairing)
    : path_(&path),
      pairing_(std::move(pairing)),
      origin_(path.origin(path.locate(pairing_(seeds.front()).t))) {
  for (const double t : seeds) samples_.push_back(at(t, t == seeds.back()));
}

Samples::Samples(const PiecewiseBezier& path, std::span<const double> seeds,
                 const ArcLengthSampling& sampling)
    : path_(&path), profile_(sampling.profile), origin_(path.origin(path.locate(seeds.front()))) {
  const double length = sampling.length;
  const Interval whole = {seeds.front(), seeds.back()};
  std::vector<double> places(seeds.begin() + 1, seeds.end() - 1);
  auto fold = std::ranges::upper_bound(sampling.folds, whole.lower, {}, &Interval::upper);
  for (; fold != sampling.folds.end() && fold->lower < whole.upper; ++fold) {
    bridge(common(*fold, whole), sampling, whole);
    places.insert(places.end(), {folds_.back().lower, folds_.back().upper});
  }
  if (!folds_.empty()) std::ranges::sort(places);
  samples_.reserve(2 * seeds.size() + 32);
  samples_.push_back(at(whole.lower));
  const Sample last = at(whole.upper, true);
  for (const double t : places) {
    const Sample next = at(t);
    const bool apart = std::min(norm(next.point - samples_.back().point), norm(next.point - last.point)) >
                       sampling.resolution;
    if (apart && !stopped(next)) samples_.push_back(next);
  }
  samples_.push_back(last);
  samples_.front().tangent = sampling.start;
  samples_.back().tangent = sampling.end;
  for (std::size_t i = 1; i < samples_.size(); ++i) {
    samples_[i].step = arc(samples_[i - 1], samples_[i]);
    samples_[i].x = samples_[i - 1].x + samples_[i].step;
  }
  const double scale = samples_.back().x > 0 ? length / samples_.back().x : 0;
  for (Sample& sample : samples_) sample.x = std::min(length, scale * sample.x);
  samples_.back().x = length;
}

void Samples::bridge(Interval fold, const ArcLengthSampling& sampling, Interval whole) {
  const Sample from = at(fold.lower, true);
  const Sample to = at(fold.upper);
  const Vec chord = to.point - from.point;
  const auto leg = [&](const Vec& tangent) {
    // A tangent over 60 degrees off the chord would make the bridge loop.
    return dot(tangent, unit(chord)) > 0.5 ? (norm(chord) / 3) * tangent : (1.0 / 3) * chord;
  };
  bridges_.push_back({from.point, from.point + leg(fold.lower == whole.lower ? sampling.start : from.tangent),
                      to.point - leg(fold.upper == whole.upper ? sampling.end : to.tangent), to.point});
  folds_.push_back(fold);
}

Sample Samples::at(double place, bool from_left) const {
  const auto [t, x] = pairing_ ? pairing_(place) : ParameterPair{place, 0};
  if (const Interval* fold = holder(folds_, t); fold != nullptr && fold->width() > 0) {
    const auto [point, velocity] =
        evaluate_with_slope<Vec>(bridges_[fold - folds_.data()], Split::of(t, fold->lower, fold->upper));
    return {place, t, x, 0, point, unit(velocity)};
  }
  constexpr double kNoise = 1e3;  // A velocity within so many roundoffs of zero has no direction.
  const std::size_t i = path_->locate(t, from_left);
  const double least = kNoise * path_->roundoff(i) / path_->range(i).width();
  if (profile_ == nullptr) {
    const Jet jet = path_->jet(i, t, origin_);
    const double speed = norm(jet.velocity);
    return {place, t, x, 0, jet.point, speed > least ? (1 / speed) * jet.velocity : Vec{}};
  }
  const CurvatureSample found = sample_curvature(*path_, i, t, origin_);
  Sample sample = {place, t, x, 0, found.jet.point, {}};
  if (!(dot(found.jet.velocity, found.tangent) > least)) return sample;
  sample.tangent = found.tangent;
  sample.allowance = profile_->allowance(i, t, found);
  if (sample.allowance.error == kInfinity) return sample;
  sample.curvature = found.curvature;
  sample.comb = comb(found.tangent, found.curvature, profile_->normal());
  return sample;
}

template <class Test>
void Samples::reach(std::vector<Sample>& out, Sample to, const Test& too_wide, int depth) const {
  const Sample& from = out.back();
  const double t = middle({from.place, to.place});
  if (depth < kMaxDepth && t > from.place && t < to.place && too_wide(from, to, depth)) {
    Sample between = at(t);
    if (!pairing_) {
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
  // Fewer samples leave peaks between them that fail the proof; the time of a fit grows with them.
  constexpr double kPerPole = 3;
  // So many gaps between samples have to fit between the sites of two poles, and into a span.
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
  std::size_t k = 1;
  while (k < samples_.size() && !too_wide(samples_[k - 1], samples_[k], 0)) ++k;
  if (k == samples_.size()) return;
  spare_.reserve(2 * samples_.size());
  spare_.assign(samples_.begin(), samples_.begin() + static_cast<std::ptrdiff_t>(k));
  for (; k < samples_.size(); ++k) {
    if (too_wide(samples_[k - 1], samples_[k], 0))
      reach(spare_, samples_[k], too_wide, 0);
    else
      spare_.push_back(samples_[k]);
  }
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
  gains_.resize(samples_.size());
  // The last sample stays, so the steps that grow must gain as much as the others lose. Whichever sum is
  // larger is scaled down to the other.
  double gained = 0;
  double lost = 0;
  for (std::size_t i = 1; i < samples_.size(); ++i) {
    const double step = scale * samples_[i].step;
    const double wanted = (i + 1 < x.size() ? x[i] : end) - (i > 1 ? x[i - 1] : 0) - step;
    gains_[i] = std::isfinite(wanted) ? std::min(std::max(wanted, -play * step), play * step) : 0;
    gained += (std::abs(gains_[i]) + gains_[i]) / 2;
    lost += (std::abs(gains_[i]) - gains_[i]) / 2;
  }
  const double of_gains = gained > lost ? lost / gained : 1;
  const double of_losses = lost > gained ? gained / lost : 1;
  for (std::size_t i = 1; i + 1 < samples_.size(); ++i) {
    // Signs are as good as random, so a branch on them would be slow.
    const double change =
        of_gains * (std::abs(gains_[i]) + gains_[i]) - of_losses * (std::abs(gains_[i]) - gains_[i]);
    const double step = scale * samples_[i].step + change / 2;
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
