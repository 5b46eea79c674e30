#include "map_fit/map_builder.hpp"

#include "refine/refinement.hpp"
#include "say.hpp"

namespace reparam::detail {

MapBuilder::MapBuilder(const TargetParametrization& target, Method method, std::size_t max_cells,
                       std::vector<double> breaks)
    : survey_(target, std::move(breaks)), scheme_(scheme_for(method)), max_cells_(max_cells) {
  const Interval t = {survey_.grid().front(), survey_.grid().back()};
  cells_ = {make_cell(t, {target.value(t.lower), target.value(t.upper)})};
  while (split([&](const MapCell& cell) { return scheme_->needs_joint(survey_, cell) ? 2 + cell.error : 0; }))
    continue;
  settle();
}

MapCell MapBuilder::make_cell(Interval t, Interval s) const {
  MapCell cell = {t, s};
  if (s.width() > 0) {
    scheme_->interpolate(survey_, cell);
    cell.error = survey_.error_of(cell.pieces);
  } else {
    cell.pieces = {scheme_->straight(cell)};
  }
  return cell;
}

std::optional<double> MapBuilder::cut_of(const MapCell& cell) const {
  // Of the numbers at hand: rounding the knots of a shorter piece would change its speed by over 1e-5.
  constexpr double kFinest = 1e-11;
  constexpr double kShortest = 1e-40;  // Beside zero, where that is no limit. A curve's knots allow 1e-60.
  const auto too_short = [](Interval range) {
    return range.width() <= kFinest * std::max(std::abs(range.lower), std::abs(range.upper)) + kShortest;
  };
  if (too_short(cell.t) || too_short(cell.s) || survey_.target().hopeless(cell.t, cell.s)) return {};
  if (const std::optional<double> jump = survey_.jump_in(cell.t)) return jump;
  return scheme_->cut(survey_, cell);
}

bool MapBuilder::split(const std::function<double(const MapCell&)>& urgency) {
  if (cells_.size() >= max_cells_) return false;
  std::vector<Cut> wanted;
  for (std::size_t i = 0; i < cells_.size(); ++i) {
    const double need = urgency(cells_[i]);
    if (const std::optional<double> cut = need > 1 ? cut_of(cells_[i]) : std::nullopt)
      wanted.push_back({i, *cut, need});
  }
  if (wanted.empty()) return false;
  const std::vector<Cut> cuts = affordable(std::move(wanted), max_cells_ - cells_.size());
  std::vector<MapCell> cells;
  cells.reserve(cells_.size() + cuts.size());
  auto next = cuts.begin();
  for (std::size_t i = 0; i < cells_.size(); ++i) {
    if (next == cuts.end() || next->cell != i) {
      cells.push_back(std::move(cells_[i]));
      continue;
    }
    const MapCell& old = cells_[i];
    const double t = (next++)->at;
    const double s = std::clamp(survey_.target().value(t), old.s.lower, old.s.upper);
    cells.push_back(make_cell({old.t.lower, t}, {old.s.lower, s}));
    cells.push_back(make_cell({t, old.t.upper}, {s, old.s.upper}));
  }
  cells_ = std::move(cells);
  return true;
}

// Where cells are coupled, what one is off by swings on through all the cells after it. Only finer cells
// everywhere damp that, so their limit is lowered until the connected map is good.
void MapBuilder::settle() {
  constexpr int kMaxRounds = 200;  // A round halves cells, and about 130 reach the shortest that is allowed.
  constexpr double kTighter =
      1.5;  // Larger steps would take fewer rounds, and overshoot in the number of cells.
  constexpr double kLeastLimit =
      0.01;  // Cells this good are not what is wrong, and more would only cost poles.
  for (double limit = limit_;; limit /= kTighter) {
    for (int round = 0; round < kMaxRounds && split([&](const MapCell& cell) { return cell.error / limit; });)
      ++round;
    if (scheme_->connect(survey_, cells_) <= limit_ || limit < kLeastLimit || cells_.size() >= max_cells_)
      return;
  }
}

Substitution MapBuilder::map() const {
  std::vector<Piece> pieces;
  for (const MapCell& cell : cells_) pieces.insert(pieces.end(), cell.pieces.begin(), cell.pieces.end());
  return Substitution(std::move(pieces));
}

std::optional<Diagnostic> MapBuilder::refine(std::span<const Fault> faults) {
  // Of the limit. When samples say this little and the proof still fails, roundoff is at fault, and a split
  // would only add poles.
  constexpr double kLeastError = 0.3;
  constexpr double kTighter = 0.95;  // On the limit after each failed proof: small, as most fail by a hair.
  constexpr double kPatience =
      0.7;                         // Coupled cells are split all the same down to this limit: for six proofs.
  constexpr double kTouch = 1e-6;  // Of a cell: a fault that overlaps it less belongs to its neighbour.
  if (cells_.size() >= max_cells_) return out_of_pieces(max_cells_);
  FaultCursor cursor(faults);
  bool stopped = false;
  const auto urgency = [&](const MapCell& cell) {
    const double margin = kTouch * cell.t.width();
    const Fault* fault = cursor.in({cell.t.lower + margin, cell.t.upper - margin});
    if (fault == nullptr) return 0.0;
    stopped = stopped || survey_.target().hopeless(cell.t, cell.s);
    const bool helps = cell.error > kLeastError * limit_ || (scheme_->couples_cells() && limit_ > kPatience);
    return helps ? 1 + fault->excess : 0;
  };
  if (!split(urgency)) return stopped ? say("zero-speed-needs-refit") : say("no-finer-pieces");
  limit_ *= kTighter;
  settle();
  return {};
}

}  // namespace reparam::detail
