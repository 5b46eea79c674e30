#include "fit/fitter.hpp"

namespace reparam::detail {
namespace {

std::size_t total_poles(const std::vector<Solution>& solutions) {
  std::size_t poles = 1;
  for (const Solution& solution : solutions) poles += solution.poles() - 1;
  return poles;
}

}  // namespace

Fitter::Fitter(const Options& options)
    : lowest_degree_(std::max(3, options.continuity + 1)),
      highest_degree_(std::min(options.max_degree, kMaxFitDegree)),
      max_spans_(options.max_pieces) {}

void Fitter::add(Samples samples, Goal goal, double resolution, Interval range) {
  stretches_.emplace_back(std::move(samples), std::move(goal), resolution, *solver_);
  ranges_.push_back(range);
}

bool Fitter::good() const { return std::ranges::all_of(solutions_, &Solution::good); }

double Fitter::distance() const {
  double largest = 0;
  for (const Solution& solution : solutions_) largest = std::max(largest, solution.fit.distance);
  return largest;
}

bool Fitter::try_lines() {
  solutions_.clear();
  for (const Stretch& stretch : stretches_) {
    std::optional<Solution> line = stretch.straight(1);
    if (!line) return false;
    solutions_.push_back(std::move(*line));
  }
  return true;
}

bool Fitter::try_without_knots(int degree) {
  solutions_.clear();
  for (Stretch& stretch : stretches_) solutions_.push_back(stretch.simplest(degree));
  return good();
}

void Fitter::try_rival(int degree) {
  if (stretches_.size() == 1) {
    if (auto rival = stretches_[0].rival(degree, solutions_[0], solutions_[0].poles()))
      solutions_[0] = std::move(*rival);
    return;
  }
  const std::size_t to_beat = total_poles(solutions_);
  std::size_t poles = 1 + stretches_.size() * degree;  // A lower bound, which grows as stretches are fitted.
  Solutions rivals;
  for (std::size_t i = 0; i < stretches_.size() && poles < to_beat; ++i) {
    rivals.push_back(stretches_[i].search(degree, solutions_[i], to_beat - poles));
    if (!rivals.back().good()) return;
    poles += rivals.back().fit.spline.spans() - 1;
  }
  if (poles < to_beat) solutions_ = std::move(rivals);
}

void Fitter::search() {
  if (try_lines()) return;
  // Each degree divides the error of a single span by some factor. Those that cannot succeed are passed over.
  constexpr double kGain = 30;
  for (int degree = lowest_degree_;;) {
    if (try_without_knots(degree)) return;
    if (degree == highest_degree_) break;
    double worst = 0;
    for (const Solution& solution : solutions_) worst = std::max(worst, solution.fit.worst);
    do {
      ++degree;
      worst /= kGain;
    } while (degree < highest_degree_ && worst > kGain);
  }
  std::size_t spans = stretches_.size();
  for (std::size_t i = 0; i < stretches_.size(); ++i) {
    solutions_[i] =
        stretches_[i].search(highest_degree_, solutions_[i], max_spans_ - std::min(max_spans_, spans - 1));
    spans += solutions_[i].fit.spline.spans() - 1;
  }
  if (!good()) return;
  // A rough input is better served by a lower degree.
  for (int degree = highest_degree_ - 2; degree >= lowest_degree_; degree -= 2) {
    try_rival(degree);
    if (solutions_.front().fit.spline.degree != degree) break;
  }
}

bool Fitter::refine(std::span<const Fault> faults) {
  // A first failure is put down to a peak between samples. After that, the samples are held to less and less.
  constexpr std::array kFactors = {0.99, 0.96, 0.9, 0.8, 0.7, 0.7, 0.5, 0.5};
  if (!good() || refinements_ == kFactors.size()) return false;
  const double factor = kFactors[refinements_++];
  std::size_t spans = 0;
  for (const Solution& solution : solutions_) spans += solution.fit.spline.spans();
  auto next = faults.begin();
  for (std::size_t i = 0; i < stretches_.size(); ++i) {
    const std::vector<Sample>& samples = stretches_[i].samples().all();
    while (next != faults.end() && next->t.upper < samples.front().t) ++next;
    std::vector<Interval> ranges;
    for (auto fault = next; fault != faults.end() && fault->t.lower <= samples.back().t; ++fault)
      ranges.push_back(fault->t);
    if (ranges.empty()) continue;
    spans -= solutions_[i].fit.spline.spans();
    solutions_[i] =
        stretches_[i].tighten(solutions_[i], ranges, factor, max_spans_ - std::min(max_spans_, spans));
    spans += solutions_[i].fit.spline.spans();
  }
  if (!good() && solutions_.front().fit.spline.degree == 1) search();
  return true;
}

double Fitter::placed(std::size_t stretch, double x) const {
  const Interval from = stretches_[stretch].samples().range();
  const Interval to = ranges_[stretch];
  return from == to ? x : std::lerp(to.lower, to.upper, (x - from.lower) / from.width());
}

Curve::Data Fitter::curve(int dimension) const {
  const int degree = solutions_.front().fit.spline.degree;
  Curve::Data data = {.dimension = dimension, .degree = degree, .knots = {ranges_.front().lower}};
  for (std::size_t i = 0; i < solutions_.size(); ++i) {
    const Spline& spline = solutions_[i].fit.spline;
    for (std::size_t k = 1; k < spline.poles.size(); ++k) data.knots.push_back(placed(i, spline.knots[k]));
    for (std::size_t k = i > 0 ? 1 : 0; k < spline.poles.size(); ++k) {
      Point pole = to_point(stretches_[i].samples().origin() + spline.poles[k]);
      std::fill(pole.begin() + dimension, pole.end(), 0);
      data.poles.push_back(pole);
    }
  }
  data.knots.insert(data.knots.end(), degree + 1, ranges_.back().upper);
  return data;
}

std::vector<Anchor> Fitter::anchors() const {
  std::vector<Anchor> anchors;
  for (std::size_t i = 0; i < solutions_.size(); ++i) {
    for (const Anchor& anchor : std::span(solutions_[i].anchors).subspan(i > 0 ? 1 : 0)) {
      anchors.push_back({anchor.t, placed(i, anchor.s)});
    }
  }
  return anchors;
}

}  // namespace reparam::detail
