#include "points/tension_spline.hpp"

#include <algorithm>
#include <utility>

namespace reparam::detail {
namespace {

/// A step leaves this share of a reach. A larger one finds a lower tension, in more rounds. No two of its
/// powers sum to nearly 1, so the hats from the two ends of an interval leave no sliver between their knots.
constexpr double kStep = 2.0 / 3;
/// The reach is then under 1% of its interval, which is all but a crease.
constexpr int kMostSteps = 12;
/// From a parabola at a free end to a spline that has no curvature there.
constexpr int kRunOutSteps = 3;
/// Of its reach: where a hat that starts at 0 has its peak.
constexpr double kPeak = 1.0 / 3;

double from_end(Place place, int end) { return end == 0 ? place.x : 1 - place.x; }

}  // namespace

Tension::Tension(std::vector<double> stations, std::array<End, 2> ends, std::vector<bool> straight)
    : stations_(std::move(stations)), ends_(ends), straight_(std::move(straight)), reaches_(intervals()) {
  // A bend is rounded over at most so many times the interval on its other side, so that a long panel beside
  // a short one stays flat.
  constexpr double kLongestReach = 4.5;
  for (std::size_t k = 0; k < intervals(); ++k) {
    for (const int end : {0, 1}) {
      int& own = reaches_[k][end].steps = is_free(k + 1 - end) ? -kRunOutSteps : 0;
      while (own < kMostSteps && reach(k, end) * width(k) > kLongestReach * width(beyond(k, end))) ++own;
    }
  }
}

bool Tension::is_free(std::size_t station) const {
  return (station == 0 && ends_[0] == End::kFree) || (station == intervals() && ends_[1] == End::kFree);
}

std::size_t Tension::beyond(std::size_t interval, int end) const {
  if (!periodic() && interval == (end == 0 ? 0 : intervals() - 1)) return interval;
  return (interval + (end == 0 ? intervals() - 1 : 1)) % intervals();
}

bool Tension::leaves_straight(std::size_t interval, int end) const {
  return !straight_[interval] && straight_[beyond(interval, end)];
}

double Tension::reach(std::size_t interval, int end) const {
  if (is_free(interval + end) || (straight_[interval] && !straight_[beyond(interval, end)])) return 0;
  return std::pow(kStep, std::max(0, reaches_[interval][end].steps));
}

double Tension::hat(Place place, int end) const {
  const double length = reach(place.interval, end);
  if (length == 0) return 0;
  const double x = from_end(place, end) / length;
  const double peak = leaves_straight(place.interval, end) ? kPeak : 0;
  const double run_out = 1.0 * std::max(0, -reaches_[place.interval][end].steps) / kRunOutSteps;
  return x < peak ? x / peak : std::lerp(1.0, run_out, std::min(1.0, (x - peak) / (1 - peak)));
}

double Tension::fade(Place place, int end) const {
  if (!leaves_straight(place.interval, end)) return hat(place, end);
  return std::max(0.0, 1 - from_end(place, end) / (kPeak * reach(place.interval, end)));
}

std::vector<double> Tension::knots(std::size_t interval) const {
  constexpr double kRoundoff = 1e-9;
  std::vector<double> found = {0, 1};
  for (const int end : {0, 1}) {
    for (const double share : {1.0, leaves_straight(interval, end) ? kPeak : 1.0}) {
      const double x = from_end({interval, share * reach(interval, end)}, end);
      if (std::ranges::none_of(found, [&](double other) { return std::abs(other - x) < kRoundoff; }))
        found.push_back(x);
    }
  }
  std::ranges::sort(found);
  return found;
}

void Tension::blame(Place place, std::array<double, 2> pushes) {
  // A hat turns the spline in proportion to its reach nearby, and to the square of that further off.
  for (const int end : {0, 1}) {
    const double length = reach(place.interval, end);
    pushes[end] *= length == 0 ? 0 : length * length / (length + 2 * from_end(place, end));
  }
  const int end = pushes[1] > pushes[0] ? 1 : 0;
  if (pushes[end] > 0) reaches_[place.interval][end].blamed = true;
}

void Tension::blame_dents(std::span<const double> turns, std::span<const double> bends,
                          std::span<const double> slack) {
  constexpr double kStraight = 0.1;  // Of the spline's turn.
  // The change of slope that a station's bend makes within an interval.
  const auto turn_in = [&](std::size_t interval, int end) {
    return bends[interval + end] * reach(interval, end) * width(interval) / 2;
  };
  for (std::size_t k = 0; k < intervals() + (periodic() ? 0 : 1); ++k) {
    double own = 0;
    bool demanded = false;
    Reach* culprit = nullptr;
    double hardest = 0;
    for (const int end : {0, 1}) {  // That of the interval at which this station is.
      if (!periodic() && k == (end == 0 ? intervals() : 0)) continue;
      const std::size_t interval = (k + intervals() - end) % intervals();
      const std::size_t other = interval + 1 - end;
      own += turn_in(interval, end);
      // Where the polygon turns that way at the next station, its inflection has only moved.
      demanded = demanded || (turns[other] * bends[k] > 0 && slack[other] < std::abs(turns[other]));
      const double push = -std::copysign(reach(interval, 1 - end), bends[k]) * turn_in(interval, 1 - end);
      if (push > hardest) culprit = &reaches_[interval][1 - end];
      hardest = std::max(hardest, push);
    }
    // A polygon that is all but straight demands no bend, whatever the sign of its turn.
    demanded = demanded || turns[k] * own > kStraight * own * own;
    if (culprit != nullptr && !demanded && std::abs(own) > slack[k]) culprit->blamed = true;
  }
}

bool Tension::tighten() {
  bool any = false;
  for (std::array<Reach, 2>& both : reaches_) {
    for (Reach& own : both) {
      const bool shortens = own.blamed && own.steps < kMostSteps;
      own = {own.steps + (shortens ? 1 : 0)};
      any = any || shortens;
    }
  }
  return any;
}

void Tension::tighten_all(int steps) {
  for (std::array<Reach, 2>& both : reaches_) {
    for (Reach& own : both) own.steps = std::min(std::max(own.steps, 0) + steps, kMostSteps);
  }
}

TensionSpline::TensionSpline(const Tension& tension, std::vector<Place> places)
    : tension_(&tension), places_(std::move(places)), matrix_(tension.intervals() + 1) {
  for (std::size_t i = 0; i < places_.size(); ++i) {
    const auto [k, x] = places_[i];
    hats_.push_back({tension.hat(places_[i], 0), tension.hat(places_[i], 1)});
    fades_.push_back({tension.fade(places_[i], 0), tension.fade(places_[i], 1)});
    if (k == starts_.size()) {
      starts_.push_back(i);
      continue;
    }
    // The integrals of each hat times 1 - x and x, which are the slopes that it gives to the two ends.
    const double before = places_[i - 1].x;
    const double width = tension.width(k) * (x - before);
    for (const int end : {0, 1}) {
      const double moment =
          width / 6 * (hats_[i - 1][end] * (2 * before + x) + hats_[i][end] * (before + 2 * x));
      matrix_[k][1 + end] += width / 2 * (hats_[i - 1][end] + hats_[i][end]) - moment;
      matrix_[k + 1][end] += moment;
    }
  }
  starts_.push_back(places_.size());
  for (const std::size_t k : {std::size_t{0}, tension.intervals()}) {
    if (tension.is_free(k)) matrix_[k] = {0, 1, 0};
  }
  if (!tension.periodic()) return;
  matrix_.front() = {matrix_.back()[0], matrix_.back()[1] + matrix_.front()[1], matrix_.front()[2]};
  matrix_.pop_back();
}

void TensionSpline::integrate(std::span<const Vec> points, std::span<RowJet> jets) const {
  for (std::size_t k = 0; k < tension_->intervals(); ++k) {
    const double width = tension_->width(k);
    jets[starts_[k]].point = jets[starts_[k]].velocity = {};
    for (std::size_t i = starts_[k] + 1; i < starts_[k + 1]; ++i) {
      const double step = width * (places_[i].x - places_[i - 1].x);
      const RowJet& from = jets[i - 1];
      RowJet& to = jets[i];
      to.velocity = from.velocity + (step / 2) * (from.acceleration + to.acceleration);
      to.point =
          from.point + step * from.velocity + (step * step / 6) * (2.0 * from.acceleration + to.acceleration);
    }
    const Vec rest = points[k + 1] - points[k] - jets[starts_[k + 1] - 1].point;
    for (std::size_t i = starts_[k]; i < starts_[k + 1]; ++i) {
      jets[i].point += points[k] + places_[i].x * rest;
      jets[i].velocity += (1 / width) * rest;
    }
    jets[starts_[k + 1] - 1].point = points[k + 1];
  }
}

// Gauss's elimination for a cyclic tridiagonal matrix, which fills in the last row and column. A hat acts
// more on its own station than on the others, so no pivoting is needed. BandMatrix is for symmetric ones.
std::vector<Vec> TensionSpline::bends_for(std::vector<Vec> kinks) const {
  const std::size_t last = matrix_.size() - 1;
  std::vector<std::array<double, 3>> rows = matrix_;  // The first entry becomes that of the last column.
  double bottom = rows[last][2];                      // The last row's first entry that is not yet zero.
  for (std::size_t k = 0; k < last; ++k) {
    auto& [border, diagonal, next] = rows[k];
    if (k + 1 == last) {
      border += std::exchange(next, 0);
      bottom += matrix_[last][0];
    } else {
      const double factor = rows[k + 1][0] / diagonal;
      rows[k + 1] = {-factor * border, rows[k + 1][1] - factor * next, rows[k + 1][2]};
      kinks[k + 1] -= factor * kinks[k];
    }
    const double factor = bottom / diagonal;
    rows[last][1] -= factor * border;
    kinks[last] -= factor * kinks[k];
    bottom = -factor * next;
  }
  kinks[last] = (1 / rows[last][1]) * kinks[last];
  for (std::size_t k = last; k-- > 0;)
    kinks[k] = (1 / rows[k][1]) * (kinks[k] - rows[k][2] * kinks[k + 1] - rows[k][0] * kinks[last]);
  if (tension_->periodic()) kinks.back() = kinks.front();
  return kinks;
}

TensionSpline::Solution TensionSpline::through(const Data& data) const {
  const std::size_t count = tension_->intervals();
  std::vector<RowJet> jets(places_.size());
  // The curvature of a side fades out at its ends, where the bends take over. So the sum is continuous.
  for (std::size_t i = 0; i < data.sides.size(); ++i) {
    const std::size_t k = places_[i].interval;
    jets[i].acceleration =
        data.sides[i] - fades_[i][0] * data.sides[starts_[k]] - fades_[i][1] * data.sides[starts_[k + 1] - 1];
  }
  integrate(data.points, jets);
  const std::array outside =
      tension_->periodic() ? std::array{jets.back().velocity, jets.front().velocity} : data.slopes;
  std::vector<Vec> kinks(count + 1);
  for (std::size_t k = 0; k <= count; ++k) {
    if (tension_->is_free(k)) continue;
    kinks[k] = (k < count ? jets[starts_[k]].velocity : outside[1]) -
               (k > 0 ? jets[starts_[k] - 1].velocity : outside[0]);
  }
  std::vector<Vec> bends = bends_for(std::move(kinks));
  for (std::size_t i = 0; i < jets.size(); ++i) {
    const std::size_t k = places_[i].interval;
    jets[i].acceleration += hats_[i][0] * bends[k] + hats_[i][1] * bends[k + 1];
  }
  integrate(data.points, jets);
  return {std::move(jets), std::move(bends)};
}

bool TensionSpline::wraps(std::size_t from, std::size_t to) const {
  return tension_->periodic() && to - from == tension_->intervals();
}

std::vector<double> TensionSpline::knots(std::size_t from, std::size_t to) const {
  const std::vector<double>& stations = tension_->stations();
  std::vector<double> breaks;
  for (const auto [k, x] : std::span(places_).subspan(starts_[from], starts_[to] - starts_[from])) {
    if (x < 1) breaks.push_back(stations[k] + x * tension_->width(k));
  }
  const double period = stations[to] - stations[from];
  std::vector<double> all;
  for (const double knot : std::span(breaks).last(std::min<std::size_t>(3, breaks.size())))
    all.push_back(knot - period);
  if (!wraps(from, to)) all.assign(3, stations[from]);
  all.insert(all.end(), breaks.begin(), breaks.end());
  for (std::size_t i = 0; i <= 3; ++i) all.push_back(wraps(from, to) ? all[3 + i] + period : stations[to]);
  return all;
}

// Each pole follows from the jet at its middle knot, and the gaps to the knots beside that (de Boor and Fix
// 1973).
std::vector<Vec> TensionSpline::poles(const Solution& solution, std::size_t from, std::size_t to) const {
  const std::vector<double> all = knots(from, to);
  std::vector<Vec> found = {solution.jets[starts_[from]].point};
  const auto add = [&](const RowJet& jet) {
    const double before = all[found.size() + 2] - all[found.size() + 1];
    const double after = all[found.size() + 3] - all[found.size() + 2];
    found.push_back(jet.point + ((after - before) / 3) * jet.velocity -
                    (before * after / 6) * jet.acceleration);
  };
  for (std::size_t i = starts_[from]; i < starts_[to]; ++i) {
    if (places_[i].x < 1) add(solution.jets[i]);
  }
  if (wraps(from, to)) {
    found.front() = found.back();
    found.insert(found.end(), {found[1], found[2]});
  } else {
    add(solution.jets[starts_[to] - 1]);
    found.push_back(solution.jets[starts_[to] - 1].point);
  }
  return found;
}

std::vector<Place> knot_places(const Tension& tension, std::span<const int> steps) {
  std::vector<Place> places;
  for (std::size_t k = 0; k < tension.intervals(); ++k) {
    std::vector<double> knots = tension.knots(k);
    for (int i = 1; !steps.empty() && i < steps[k]; ++i) {
      // A knot that is already within a third of a step will do.
      if (std::ranges::none_of(knots, [&](double x) { return 3 * std::abs(x * steps[k] - i) < 1; }))
        knots.push_back(1.0 * i / steps[k]);
    }
    std::ranges::sort(knots);
    for (const double x : knots) places.push_back({k, x});
  }
  return places;
}

std::vector<Place> probe_places(const Tension& tension, std::span<const int> steps) {
  // Of a span. A bulge has its top near one of these, and the outer two show which way a station is left.
  constexpr std::array kShares = {0.02, 0.2, 0.4, 0.6, 0.8, 0.98};
  std::vector<Place> places;
  for (const Place& knot : knot_places(tension, steps)) {
    const double before = knot.x > 0 ? places.back().x : 0;
    for (const double share : std::span(kShares).first(knot.x > 0 ? kShares.size() : 0))
      places.push_back({knot.interval, std::lerp(before, knot.x, share)});
    places.push_back(knot);
  }
  return places;
}

}  // namespace reparam::detail
