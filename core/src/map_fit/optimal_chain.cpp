#include "map_fit/optimal_chain.hpp"

namespace reparam::detail {
namespace {

struct ChainCell {
  double slope;  ///< m
  Energy energy;
  /// The target's slope at the cell's start, over that at the end of the cell before. Zero starts a new
  /// chain.
  double jump;
};

// The rho of each cell.
// Along a chain, rho is k x and k / x in turn, so J = P / x + Q x + R, which is least at x = sqrt(P / Q).
std::vector<double> optimal_chain(std::span<const ChainCell> cells) {
  std::vector<double> rho(cells.size(), 1);
  for (std::size_t first = 0, end = 0; first < cells.size(); first = end) {
    double p = 0;
    double q = 0;
    for (; end < cells.size() && (end == first || cells[end].jump > 0); ++end) {
      const ChainCell& cell = cells[end];
      if (end > first) rho[end] = cell.jump * cell.slope / (cells[end - 1].slope * rho[end - 1]);
      const bool even = (end - first) % 2 == 0;
      (even ? p : q) += cell.slope * cell.energy.a / rho[end];
      (even ? q : p) += cell.slope * cell.energy.c * rho[end];
    }
    const double x = Energy{p, q}.best();
    for (std::size_t j = first; j < end; ++j) rho[j] *= (j - first) % 2 == 0 ? x : 1 / x;
  }
  return rho;
}

}  // namespace

void OptimalChain::interpolate(const SlopeSurvey& survey, MapCell& cell) const {
  cell.energy = energy_of(survey.target(), survey.grid(), cell.t);
  cell.pieces = {Piece::moebius(cell.s, cell.t, 1 / cell.energy.best())};
}

// A Möbius map has no inflection, so each of the target's gets a joint.
bool OptimalChain::needs_joint(const SlopeSurvey& survey, const MapCell& cell) const {
  return survey.jump_in(cell.t) || survey.extremum_in(cell.t);
}

double OptimalChain::cut(const SlopeSurvey& survey, const MapCell& cell) const {
  if (const std::optional<double> extremum = survey.extremum_in(cell.t)) return *extremum;
  const double halfway = survey.target().inverse(middle(cell.s), cell.t);
  return halfway > cell.t.lower && halfway < cell.t.upper ? halfway : middle(cell.t);
}

double OptimalChain::connect(const SlopeSurvey& survey, std::span<MapCell> cells) const {
  const TargetParametrization& target = survey.target();
  // A cell that no split can mend is a chain of its own, so that it does not throw off the others.
  const auto stuck = [&](const MapCell& cell) {
    return !(cell.s.width() > 0) || (cell.error > 1 && target.hopeless(cell.t, cell.s));
  };
  std::vector<ChainCell> chain;
  for (std::size_t j = 0; j < cells.size(); ++j) {
    const double t = cells[j].t.lower;
    const bool restart = j == 0 || survey.is_break(t) || stuck(cells[j]) || stuck(cells[j - 1]);
    const double jump = restart ? 0 : target.slope(t, false) / target.slope(t, true);
    chain.push_back(
        {cells[j].t.width() / cells[j].s.width(), cells[j].energy, std::isfinite(jump) ? jump : 0});
  }
  const std::vector<double> rho = optimal_chain(chain);
  double worst = 0;
  for (std::size_t j = 0; j < cells.size(); ++j) {
    MapCell& cell = cells[j];
    if (cell.s.width() > 0) cell.pieces = {Piece::moebius(cell.s, cell.t, 1 / rho[j])};
    if (!stuck(cell)) worst = std::max(worst, survey.error_of(cell.pieces));
  }
  return worst;
}

}  // namespace reparam::detail
