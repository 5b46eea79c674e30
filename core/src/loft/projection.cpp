#include "loft/projection.hpp"

#include <algorithm>
#include <numbers>

#include "curve/periodic.hpp"

namespace reparam::detail {
namespace {

/// Halves the longest spans between two sites until there are enough.
void refine_between(std::vector<double>& knots, Interval range) {
  constexpr std::size_t kSpans = 3;  // As the skin has between two sections.
  for (;;) {
    std::vector<double> breaks = {range.lower};
    breaks.insert(breaks.end(), std::ranges::upper_bound(knots, range.lower),
                  std::ranges::lower_bound(knots, range.upper));
    breaks.push_back(range.upper);
    Interval longest = {};
    for (std::size_t i = 1; i < breaks.size(); ++i) {
      if (breaks[i] - breaks[i - 1] > longest.width()) longest = {breaks[i - 1], breaks[i]};
    }
    // A little over a third passes, or three equal spans would not.
    if (longest.width() * (kSpans - 0.5) <= range.width()) return;
    const double middle = (longest.lower + longest.upper) / 2;
    knots.insert(std::ranges::upper_bound(knots, middle), middle);
  }
}

Basis space_for(const Curve& model, const std::vector<double>& sites) {
  const Interval domain = model.domain();
  Basis basis = {std::max(3, model.degree()), model.segment(domain).knots()};
  for (const double knot : Basis{model.degree(), basis.knots}.breaks())
    basis.knots.insert(std::ranges::upper_bound(basis.knots, knot), basis.degree - model.degree(), knot);
  for (std::size_t i = 0; i < sites.size(); ++i) {
    const Interval range = {sites[i], i + 1 < sites.size() ? sites[i + 1] : domain.upper};
    if (range.width() > 0) refine_between(basis.knots, range);
  }
  if (model.periodic())
    basis.knots =
        wrapped({3, basis.degree, basis.knots, std::vector<Point>(basis.size())}, seam_continuity(model))
            .knots;
  return basis;
}

/// Chebyshev points of each span, one more than its polynomial needs.
std::vector<double> samples_of(const Basis& basis) {
  const int points = basis.degree + 2;
  const std::vector<double> breaks = basis.breaks();
  std::vector<double> samples;
  for (std::size_t i = 1; i < breaks.size(); ++i) {
    for (int k = 0; k < points; ++k)
      samples.push_back(
          std::lerp(breaks[i - 1], breaks[i], (1 - std::cos(std::numbers::pi * (k + 0.5) / points)) / 2));
  }
  return samples;
}

}  // namespace

std::vector<Row> transposed(const std::vector<Row>& rows) {
  std::vector<Row> columns(rows.front().size(), Row(rows.size()));
  for (std::size_t j = 0; j < rows.size(); ++j) {
    for (std::size_t i = 0; i < columns.size(); ++i) columns[i][j] = rows[j][i];
  }
  return columns;
}

Projection::Projection(const Curve& model, std::vector<double> sites)
    : basis_(space_for(model, sites)),
      sites_(std::move(sites)),
      samples_(samples_of(basis_)),
      at_sites_(basis_.degree, basis_.knots, sites_),
      at_samples_(basis_.degree, basis_.knots, samples_) {
  const std::size_t repeats = model.periodic() ? seam_continuity(model) + 1 : 0;
  const bool regular = equations_.factor(at_samples_, basis_.size() - repeats, false);
  coupling_.reset(sites_.size(), sites_.size());
  for (std::size_t s = 0; regular && s < sites_.size(); ++s) {
    Row& lift = lifts_.emplace_back(basis_.size());
    distribute(at_sites_.at(s), {1, 0, 0, 0}, &lift[at_sites_.first[s]]);
    equations_.solve(lift);
    for (std::size_t r = 0; r <= s; ++r) coupling_(r, s) = at_sites_.value(s, lifts_[r]).x;
  }
  if (!regular || !coupling_.factor())
    throw Error("the crossings of the guides and sections lie too close together");
}

std::vector<Row> Projection::operator()(const std::function<Row(double)>& function) {
  const auto values_at = [&](const std::vector<double>& places) {
    std::vector<Row> rows(places.size());
    std::ranges::transform(places, rows.begin(), std::ref(function));
    return transposed(rows);
  };
  const std::vector<Row> values = values_at(samples_);
  std::vector<Row> misses = values_at(sites_);
  std::vector<Row> splines(values.size(), Row(basis_.size()));
  for (std::size_t c = 0; c < splines.size(); ++c) {
    Row& poles = splines[c];
    equations_.fit(at_samples_, values[c], poles);
    for (std::size_t s = 0; s < sites_.size(); ++s) misses[c][s] -= at_sites_.value(s, poles);
    coupling_.solve(std::span(misses[c]));
    for (std::size_t s = 0; s < sites_.size(); ++s) {
      for (std::size_t i = 0; i < poles.size(); ++i) poles[i] += lifts_[s][i].x * misses[c][s];
    }
  }
  return splines;
}

}  // namespace reparam::detail
