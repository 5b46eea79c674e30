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

}  // namespace

Projection::Projection(const Curve& model, std::vector<double> sites)
    : basis_(space_for(model, sites)),
      count_(basis_.size() - (model.periodic() ? seam_continuity(model) + 1 : 0)),
      sites_(std::move(sites)) {
  // Chebyshev points, one more than a span's polynomial needs.
  const int points = basis_.degree + 2;
  const std::vector<double> breaks = basis_.breaks();
  for (std::size_t i = 1; i < breaks.size(); ++i) {
    for (int k = 0; k < points; ++k)
      samples_.push_back(
          std::lerp(breaks[i - 1], breaks[i], (1 - std::cos(std::numbers::pi * (k + 0.5) / points)) / 2));
  }
  factor();
}

std::size_t Projection::unknown(std::size_t spline) const {
  if (count_ == basis_.size()) return spline;
  const std::size_t i = spline % count_;
  return 2 * i < count_ ? 2 * i : 2 * (count_ - i) - 1;
}

void Projection::factor() {
  const int order = basis_.degree + 1;
  gram_.reset(count_,
              std::min(count_, static_cast<std::size_t>(count_ == basis_.size() ? order : 2 * order)));
  for (const double x : samples_) {
    const Basis::Values at = basis_.at(x);
    for (int a = 0; a < order; ++a) {
      for (int b = 0; b < order; ++b) {
        if (unknown(at.first + a) <= unknown(at.first + b))
          gram_(unknown(at.first + a), unknown(at.first + b)) += at.values[a] * at.values[b];
      }
    }
  }
  const bool regular = gram_.factor();
  coupling_.reset(sites_.size(), sites_.size());
  for (std::size_t s = 0; regular && s < sites_.size(); ++s) {
    const Basis::Values at = basis_.at(sites_[s]);
    std::vector<double>& lift = lifts_.emplace_back(count_);
    for (int a = 0; a < order; ++a) lift[unknown(at.first + a)] += at.values[a];
    gram_.solve(std::span(lift));
    for (std::size_t r = 0; r <= s; ++r) {
      for (int a = 0; a < order; ++a) coupling_(r, s) += at.values[a] * lifts_[r][unknown(at.first + a)];
    }
  }
  if (!regular || !coupling_.factor())
    throw Error("the crossings of the guides and sections lie too close together");
}

std::vector<Row> Projection::operator()(const std::function<Row(double)>& function) {
  const auto solve = [](BandMatrix& matrix, std::vector<Row>& rows) {
    Row column(rows.size());
    for (std::size_t c = 0; c < rows.front().size(); ++c) {
      for (std::size_t i = 0; i < rows.size(); ++i) column[i] = rows[i][c];
      matrix.solve(std::span(column));
      for (std::size_t i = 0; i < rows.size(); ++i) rows[i][c] = column[i];
    }
  };
  std::vector<Row> poles(count_);
  for (const double x : samples_) {
    const Basis::Values at = basis_.at(x);
    const Row values = function(x);
    for (int a = 0; a <= basis_.degree; ++a) add(poles[unknown(at.first + a)], at.values[a], values);
  }
  solve(gram_, poles);
  std::vector<Row> misses;
  for (const double site : sites_) {
    const Basis::Values at = basis_.at(site);
    Row& miss = misses.emplace_back(function(site));
    for (int a = 0; a <= basis_.degree; ++a) add(miss, -at.values[a], poles[unknown(at.first + a)]);
  }
  solve(coupling_, misses);
  for (std::size_t s = 0; s < sites_.size(); ++s) {
    for (std::size_t i = 0; i < count_; ++i) add(poles[i], lifts_[s][i], misses[s]);
  }
  std::vector<Row> ordered;
  ordered.reserve(basis_.size());
  for (std::size_t i = 0; i < basis_.size(); ++i) ordered.push_back(poles[unknown(i)]);
  return ordered;
}

}  // namespace reparam::detail
