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

void Fitter::add(std::vector<FitProblem> problems, double resolution, Interval range) {
  searches_.emplace_back(std::move(problems), resolution, *solver_);
  ranges_.push_back(range);
}

std::size_t Fitter::spans() const {
  std::size_t count = 0;
  for (const Solution& solution : solutions_) count += solution.fit.spline.spans();
  return count;
}

bool Fitter::good() const { return std::ranges::all_of(solutions_, &Solution::good); }

double Fitter::distance(std::size_t problem) const {
  double largest = 0;
  for (const Solution& solution : solutions_) largest = std::max(largest, solution.of(problem).fit.distance);
  return largest;
}

bool Fitter::try_lines() {
  solutions_.clear();
  for (const KnotSearch& segment : searches_) {
    std::optional<Solution> line = segment.straight(1);
    if (!line) return false;
    solutions_.push_back(std::move(*line));
  }
  return true;
}

bool Fitter::try_without_knots(int guide_degree) {
  // One more degree is taken to divide the error of a single span by this at best, and degrees that could not
  // succeed even so are skipped. A smaller factor saves fits, but may miss a result without knots.
  constexpr double kGain = 30;
  int degree = lowest_degree_;
  for (const KnotSearch& segment : searches_) degree = std::max(degree, segment.least_useful_degree());
  solutions_.clear();
  for (degree = std::min(degree, highest_degree_); degree <= highest_degree_;) {
    std::vector<Solution> fits;
    double worst = 0;
    for (KnotSearch& segment : searches_)
      worst = std::max(worst, fits.emplace_back(segment.simplest(degree)).fit.worst);
    if (worst <= 1 || degree <= guide_degree || solutions_.empty()) solutions_ = std::move(fits);
    if (worst <= 1) return true;
    // The guide's degree is never skipped, since its fits are needed anyway.
    do {
      ++degree;
      worst /= kGain;
    } while (worst > 1 && degree != guide_degree && degree <= highest_degree_);
  }
  return false;
}

bool Fitter::try_with_knots(int degree) {
  std::size_t spans = searches_.size();
  for (std::size_t i = 0; i < searches_.size(); ++i) {
    solutions_[i] = searches_[i].search(degree, solutions_[i], max_spans_ - std::min(max_spans_, spans - 1));
    spans += solutions_[i].fit.spline.spans() - 1;
  }
  return good();
}

bool Fitter::try_for_fewer_poles(int degree) {
  if (searches_.size() == 1) {
    std::optional<Solution> smaller = searches_[0].with_fewer_poles(degree, solutions_[0]);
    if (smaller) solutions_[0] = std::move(*smaller);
    return smaller.has_value();
  }
  const std::size_t to_beat = total_poles(solutions_);
  std::size_t poles = 1 + searches_.size() * degree;  // A lower bound, which grows as segments are fitted.
  std::vector<Solution> fits;
  for (std::size_t i = 0; i < searches_.size() && poles < to_beat; ++i) {
    fits.push_back(searches_[i].search(degree, solutions_[i], to_beat - poles));
    if (!fits.back().good()) return false;
    poles += fits.back().fit.spline.spans() - 1;
  }
  if (poles < to_beat) solutions_ = std::move(fits);
  return poles < to_beat;
}

// A smooth input needs the fewest poles in a high degree, and one with many knots of low continuity in a low
// one. Finding the knots takes many fits, but a few tell whether another degree does better on knots that are
// spread alike. So the knots are found once, in a middle degree, from where the search goes up or else down.
void Fitter::search() {
  // It wins on most real edges. Starting from 3 or from 7 takes about 40% more work, for no fewer poles.
  constexpr int kMiddleDegree = 5;
  constexpr int kStep = 2;  // Neighbouring degrees differ too little to be worth a trial each.
  const auto allowed = [&](int degree) {
    return std::min(std::max(degree, lowest_degree_), highest_degree_);
  };
  const int first = allowed(kMiddleDegree);
  if ((polyline_allowed_ && try_lines()) || try_without_knots(first)) return;
  if (!try_with_knots(first)) {
    // The highest degree gets the most out of the budget of spans.
    if (first < highest_degree_) try_with_knots(highest_degree_);
    return;
  }
  for (const int step : {kStep, -kStep}) {
    int degree = first;
    while (allowed(degree + step) != degree && try_for_fewer_poles(allowed(degree + step)))
      degree = allowed(degree + step);
    if (degree != first) return;
  }
}

bool Fitter::refine(std::span<const std::vector<Fault>> faults) {
  // On the tolerance at the samples, for each failed proof in turn. A first failure is put down to a peak
  // between samples, which costs few poles. Later ones tighten harder, so that eight proofs reach a twelfth
  // of the tolerance.
  constexpr std::array kFactors = {0.99, 0.96, 0.9, 0.8, 0.7, 0.7, 0.5, 0.5};
  if (!good() || refinements_ == kFactors.size()) return false;
  const double factor = kFactors[refinements_++];
  std::size_t used = spans();
  for (std::size_t i = 0; i < searches_.size(); ++i) {
    used -= solutions_[i].fit.spline.spans();
    if (auto tighter =
            searches_[i].tighten(solutions_[i], faults, factor, max_spans_ - std::min(max_spans_, used)))
      solutions_[i] = std::move(*tighter);
    used += solutions_[i].fit.spline.spans();
  }
  if (!good() && solutions_.front().fit.spline.degree == 1) search();
  return true;
}

Placing Fitter::placing(std::size_t segment) const {
  return [from = searches_[segment].samples().range(), to = ranges_[segment]](double x) {
    return from == to ? x : std::lerp(to.lower, to.upper, (x - from.lower) / from.width());
  };
}

Curve::Data Fitter::curve(std::size_t problem, int dimension) const {
  Curve::Data data = {.dimension = dimension, .degree = solutions_.front().fit.spline.degree};
  for (std::size_t i = 0; i < solutions_.size(); ++i)
    append(solutions_[i].of(problem).fit.spline, searches_[i].samples(problem).origin(), placing(i), data);
  return data;
}

std::vector<ParameterPair> Fitter::pairs(std::size_t problem) const {
  std::vector<ParameterPair> pairs;
  for (std::size_t i = 0; i < solutions_.size(); ++i)
    append(solutions_[i].of(problem).pairs, placing(i), pairs);
  return pairs;
}

void append(const Spline& spline, const Vec& origin, const Placing& placed, Curve::Data& curve) {
  const bool first = curve.poles.empty();
  if (!first) curve.knots.pop_back();
  for (std::size_t k = first ? 0 : spline.degree + 1; k < spline.knots.size(); ++k)
    curve.knots.push_back(placed(spline.knots[k]));
  for (const Vec& offset : std::span(spline.poles).subspan(first ? 0 : 1)) {
    Point pole = to_point(origin + offset);
    std::fill(pole.begin() + curve.dimension, pole.end(), 0);
    curve.poles.push_back(pole);
  }
}

void append(std::span<const ParameterPair> more, const Placing& placed, std::vector<ParameterPair>& pairs) {
  for (const ParameterPair& pair : more.subspan(pairs.empty() ? 0 : 1))
    pairs.push_back({pair.t, placed(pair.s)});
}

}  // namespace reparam::detail
