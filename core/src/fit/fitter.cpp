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

bool Fitter::try_without_knots(int degree) {
  solutions_.clear();
  for (KnotSearch& segment : searches_) solutions_.push_back(segment.simplest(degree));
  return good();
}

void Fitter::try_rival(int degree) {
  if (searches_.size() == 1) {
    if (auto rival = searches_[0].rival(degree, solutions_[0], solutions_[0].poles()))
      solutions_[0] = std::move(*rival);
    return;
  }
  const std::size_t to_beat = total_poles(solutions_);
  std::size_t poles = 1 + searches_.size() * degree;  // A lower bound, which grows as segments are fitted.
  std::vector<Solution> rivals;
  for (std::size_t i = 0; i < searches_.size() && poles < to_beat; ++i) {
    rivals.push_back(searches_[i].search(degree, solutions_[i], to_beat - poles));
    if (!rivals.back().good()) return;
    poles += rivals.back().fit.spline.spans() - 1;
  }
  if (poles < to_beat) solutions_ = std::move(rivals);
}

void Fitter::search() {
  if (polyline_allowed_ && try_lines()) return;
  // One more degree is taken to divide the error of a single span by this at best, and degrees that could not
  // succeed even so are passed over. A smaller factor saves fits, but may miss a result without knots.
  constexpr double kGain = 30;
  int first = lowest_degree_;
  for (const KnotSearch& segment : searches_) first = std::max(first, segment.least_useful_degree());
  for (int degree = std::min(first, highest_degree_);;) {
    if (try_without_knots(degree)) return;
    if (degree == highest_degree_) break;
    double worst = 0;
    for (const Solution& solution : solutions_) worst = std::max(worst, solution.fit.worst);
    do {
      ++degree;
      worst /= kGain;
    } while (degree < highest_degree_ && worst > kGain);
  }
  std::size_t spans = searches_.size();
  for (std::size_t i = 0; i < searches_.size(); ++i) {
    solutions_[i] =
        searches_[i].search(highest_degree_, solutions_[i], max_spans_ - std::min(max_spans_, spans - 1));
    spans += solutions_[i].fit.spline.spans() - 1;
  }
  if (!good()) return;
  // An input with many knots of low continuity needs fewer poles in a lower degree. Neighbouring degrees
  // differ little, so every other one is tried, until one does not win.
  for (int degree = highest_degree_ - 2; degree >= lowest_degree_; degree -= 2) {
    try_rival(degree);
    if (solutions_.front().fit.spline.degree != degree) break;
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
