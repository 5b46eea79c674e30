#include "map_fit/map_builder.hpp"

#include <fmt/core.h>

#include "algebra/interval.hpp"
#include "algebra/roots.hpp"
#include "maps/interpolants.hpp"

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

MapBuilder::MapBuilder(const TargetParametrization& parametrization, Method method, std::size_t max_cells,
                       std::vector<double> breaks)
    : parametrization_(&parametrization),
      method_(method),
      max_cells_(max_cells),
      breaks_(std::move(breaks)),
      grid_(parametrization.grid()) {
  find_features();
  cells_ = {make_cell({grid_.front(), grid_.back()},
                      {parametrization.value(grid_.front()), parametrization.value(grid_.back())})};
  // A map that is to make the curve C1 needs a joint at every jump; the optimal chain also at every extremum.
  const bool smooth = method != Method::kLinear && method != Method::kMoebiusC0;
  const auto has_feature = [&](const Cell& cell) {
    return innermost(jumps_, cell.t, 0) || (method == Method::kMoebiusL2 && innermost(extrema_, cell.t, 1e-3))
               ? 2 + cell.error
               : 0;
  };
  while (smooth && split(has_feature)) continue;
  settle();
}

void MapBuilder::find_features() {
  constexpr double kSame = 1e-9;
  constexpr int kSteps = 2;
  jumps_ = breaks_;
  std::array<double, 3> places{};
  std::array<double, 3> slopes{};
  std::size_t count = 0;  // Since the last jump.
  for (std::size_t i = 0; i + 1 < grid_.size(); ++i) {
    for (int k = 0; k < kSteps; ++k) {
      const double t = std::lerp(grid_[i], grid_[i + 1], 1.0 * k / kSteps);
      const double before = parametrization_->slope(t, true);
      const double after = parametrization_->slope(t, false);
      places = {places[1], places[2], t};
      slopes = {slopes[1], slopes[2], before};
      const double rise = slopes[1] - slopes[0];
      if (++count > 2 && rise * (slopes[2] - slopes[1]) < 0 && std::abs(rise) > kSame * slopes[1]) {
        const double peak =
            minimum([&](double at) { return std::copysign(parametrization_->slope(at, false), -rise); },
                    {places[0], t});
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

MapBuilder::Cell MapBuilder::make_cell(Interval t, Interval s) const {
  constexpr double kSteepest =
      1e3;  // Where the target parametrization is level, its inverse has no slope to match.
  const auto rate = [&](double slope) {
    return std::clamp(s.width() / (t.width() * slope), 1 / kSteepest, kSteepest);
  };
  Cell cell = {t, s, {{s, t}}};
  if (!(s.width() > 0)) return cell;
  const auto rates = [&] {
    const Rates found = {rate(parametrization_->slope(t.lower, false)),
                         rate(parametrization_->slope(t.upper, true))};
    constexpr double kTame = 3;
    return Rates{found.start == kSteepest ? kTame : found.start, found.end == kSteepest ? kTame : found.end};
  };
  if (method_ == Method::kQuadratic || method_ == Method::kMoebiusC1) {
    const auto pieces =
        (method_ == Method::kQuadratic ? shape_preserving_quadratic : linear_rational)(s, t, rates());
    cell.pieces.assign(pieces.begin(), pieces.end());
  } else if (method_ == Method::kMoebiusC0) {
    const auto share = [&](double u) {
      return (parametrization_->value(std::lerp(t.lower, t.upper, u)) - s.lower) / s.width();
    };
    cell.pieces = {Piece::moebius(s, t, 1 / remez(share).weight)};
  } else if (method_ == Method::kMoebiusL2) {
    cell.energy = energy_of(*parametrization_, grid_, t);
    cell.pieces = {Piece::moebius(s, t, 1 / cell.energy.best())};
  }
  cell.error = error_of(cell);
  return cell;
}

double MapBuilder::error_of(const Cell& cell) const {
  constexpr int kSteps = 6;
  double worst = 0;
  for (const Piece& piece : cell.pieces) {
    const auto check = [&](double s, double t, bool from_left) {
      worst = std::max(worst, parametrization_->error(t, s, piece.slope(s), from_left));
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

std::optional<double> MapBuilder::cut_of(const Cell& cell) const {
  constexpr double kFinest = 1e-11;  // Of the numbers at hand: a shorter piece has no speed to speak of.
  const auto too_short = [](Interval range) {
    return range.width() <= kFinest * std::max(std::abs(range.lower), std::abs(range.upper)) + 1e-40;
  };
  if (too_short(cell.t) || too_short(cell.s) || parametrization_->hopeless(cell.t, cell.s)) return {};
  if (const std::optional<double> jump = innermost(jumps_, cell.t, 0)) return jump;
  const bool convex = method_ == Method::kMoebiusC0 || method_ == Method::kMoebiusL2;
  if (const std::optional<double> extremum = convex ? innermost(extrema_, cell.t, 1e-3) : std::nullopt)
    return extremum;
  const double cut =
      method_ == Method::kMoebiusL2 ? parametrization_->inverse(middle(cell.s), cell.t) : middle(cell.t);
  return cut > cell.t.lower && cut < cell.t.upper ? cut : middle(cell.t);
}

/// Splits the cells whose urgency is over 1, the most urgent first if the budget is short. False if it split
/// none.
bool MapBuilder::split(const std::function<double(const Cell&)>& urgency) {
  std::vector<std::tuple<double, std::size_t, double>> cuts;
  for (std::size_t i = 0; i < cells_.size() && cells_.size() < max_cells_; ++i) {
    const double need = urgency(cells_[i]);
    if (const std::optional<double> cut = need > 1 ? cut_of(cells_[i]) : std::nullopt)
      cuts.emplace_back(-need, i, *cut);
  }
  if (cuts.empty()) return false;
  std::ranges::sort(cuts);
  cuts.resize(std::min(cuts.size(), max_cells_ - cells_.size()));
  std::ranges::sort(cuts, {}, [](const auto& cut) { return std::get<1>(cut); });
  std::vector<Cell> cells;
  cells.reserve(cells_.size() + cuts.size());
  auto next = cuts.begin();
  for (std::size_t i = 0; i < cells_.size(); ++i) {
    if (next == cuts.end() || std::get<1>(*next) != i) {
      cells.push_back(std::move(cells_[i]));
      continue;
    }
    const Cell& old = cells_[i];
    const double t = std::get<2>(*next++);
    const double s = std::clamp(parametrization_->value(t), old.s.lower, old.s.upper);
    cells.push_back(make_cell({old.t.lower, t}, {old.s.lower, s}));
    cells.push_back(make_cell({t, old.t.upper}, {s, old.s.upper}));
  }
  cells_ = std::move(cells);
  return true;
}

/// Returns the largest error that splitting could lessen.
double MapBuilder::connect_chain() {
  const auto stuck = [&](const Cell& cell) {
    return !(cell.s.width() > 0) || (cell.error > 1 && parametrization_->hopeless(cell.t, cell.s));
  };
  std::vector<ChainCell> chain_cells;
  for (std::size_t j = 0; j < cells_.size(); ++j) {
    const double t = cells_[j].t.lower;
    const bool restart =
        j == 0 || std::ranges::binary_search(breaks_, t) || stuck(cells_[j]) || stuck(cells_[j - 1]);
    const double jump = restart ? 0 : parametrization_->slope(t, false) / parametrization_->slope(t, true);
    chain_cells.push_back(
        {cells_[j].t.width() / cells_[j].s.width(), cells_[j].energy, std::isfinite(jump) ? jump : 0});
  }
  chain_ = optimal_chain(chain_cells);
  double worst = 0;
  for (std::size_t j = 0; j < cells_.size(); ++j) {
    const Cell& cell = cells_[j];
    if (!stuck(cell))
      worst = std::max(worst, error_of({cell.t, cell.s, {Piece::moebius(cell.s, cell.t, 1 / chain_[j])}}));
  }
  return worst;
}

// In a chain, what a cell is off by swings on through all the cells after it. Only finer cells everywhere
// damp that.
void MapBuilder::settle() {
  constexpr int kMaxRounds = 200;
  constexpr double kLeastLimit = 0.01;
  const double aim = limit_;
  for (double limit = limit_;; limit /= 1.5) {
    for (int round = 0; round < kMaxRounds && split([&](const Cell& cell) { return cell.error / limit; });)
      ++round;
    if (method_ != Method::kMoebiusL2 || connect_chain() <= aim || limit < kLeastLimit ||
        cells_.size() >= max_cells_)
      return;
  }
}

Substitution MapBuilder::map() const {
  std::vector<Piece> pieces;
  for (std::size_t j = 0; j < cells_.size(); ++j) {
    const Cell& cell = cells_[j];
    if (!(cell.s.width() > 0)) {
      pieces.push_back(method_ == Method::kQuadratic ? Piece{cell.s, cell.t, {0, 0.5, 1}, {1, 0.5, 0}}
                                                     : cell.pieces.front());
    } else if (method_ == Method::kMoebiusL2) {
      pieces.push_back(Piece::moebius(cell.s, cell.t, 1 / chain_[j]));
    } else {
      pieces.insert(pieces.end(), cell.pieces.begin(), cell.pieces.end());
    }
  }
  return Substitution(std::move(pieces));
}

std::optional<std::string> MapBuilder::refine(std::span<const Fault> faults) {
  constexpr double kLeastLimit =
      0.3;  // When samples say this much and the proof still fails, roundoff is at fault.
  auto fault = faults.begin();
  bool stopped = false;
  const auto urgency = [&](const Cell& cell) {
    const double margin = 1e-6 * cell.t.width();
    while (fault != faults.end() && fault->t.upper <= cell.t.lower + margin) ++fault;
    if (fault == faults.end() || fault->t.lower >= cell.t.upper - margin) return 0.0;
    stopped = stopped || parametrization_->hopeless(cell.t, cell.s);
    return cell.error > kLeastLimit * limit_ || (method_ == Method::kMoebiusL2 && limit_ > 0.7)
               ? 1 + fault->excess
               : 0;
  };
  if (cells_.size() >= max_cells_)
    return fmt::format("the budget of {} piece{} ran out", max_cells_, max_cells_ == 1 ? "" : "s");
  if (!split(urgency))
    return stopped ? "the curve has a point of zero speed, which an exact method cannot mend"
                   : "roundoff allows no finer pieces";
  limit_ *= 0.95;
  settle();
  return {};
}

}  // namespace reparam::detail
