// The rows lose their knots as one family. The rows of a rational surface are not curves of their own, as
// their weights count against each other, so each gives two polynomial rows: its numerator and its weight.
// If those change by a and w, the surface moves by about (a + R w) over the weight, where R is the distance
// from the numerator's origin to the surface.
#include "surface/fewer_knots.hpp"

#include "removal/knot_removal.hpp"
#include "reparam/reparametrize.hpp"
#include "surface/net.hpp"

namespace reparam::detail {
namespace {

struct PolynomialRows {
  std::vector<Curve> curves = {};  ///< The numerators, and after them any weights.
  std::vector<double> limits;
  std::vector<Vec> origins;  ///< Of the numerators.
  double heaviest = 1;       ///< What the weights were divided by.
};

PolynomialRows polynomial_rows(const Surface& surface, int direction, double limit) {
  const Surface::Data& net = surface.data();
  const std::size_t count = poles_along(net, 1 - direction);
  PolynomialRows rows = {.limits = std::vector<double>(count, limit), .origins = std::vector<Vec>(count)};
  if (surface.rational()) rows.heaviest = std::ranges::max(net.weights);
  std::vector<Curve> weights;
  for (std::size_t j = 0; j < count; ++j) {
    Curve::Data row = row_of(net, direction, j);
    if (surface.rational()) {
      for (const Point& pole : row.poles)
        rows.origins[j] += (1.0 / static_cast<double>(row.poles.size())) * to_vec(pole);
      Curve::Data weight = {1, row.degree, row.knots};
      double reach = limit;
      for (std::size_t i = 0; i < row.poles.size(); ++i) {
        const Vec offset = to_vec(row.poles[i]) - rows.origins[j];
        reach = std::max(reach, norm(offset));
        weight.poles.push_back({row.weights[i] / rows.heaviest, 0, 0});
        row.poles[i] = to_point(weight.poles[i][0] * offset);
      }
      rows.limits[j] *= std::ranges::min(row.weights) / rows.heaviest;
      rows.limits.push_back(rows.limits[j] / reach);
      weights.emplace_back(std::move(weight));
    }
    row.weights.clear();
    rows.curves.emplace_back(std::move(row));
  }
  rows.curves.insert(rows.curves.end(), weights.begin(), weights.end());
  return rows;
}

}  // namespace

Surface::Data with_fewer_knots(const Surface& surface, int direction, double limit, const Options& options) {
  PolynomialRows rows = polynomial_rows(surface, direction, limit);
  Options measuring = {.tolerance = options.tolerance, .corner_angle = options.corner_angle};
  for (const Curve& row : rows.curves)
    measuring.tolerance = std::max(measuring.tolerance, smallest_tolerance(row));
  std::vector<Curve::Data> fewer = with_fewer_knots(CurveFamily(rows.curves, measuring), rows.limits);
  const std::size_t count = rows.origins.size();
  if (fewer.front().poles.size() >= poles_along(surface.data(), direction)) return surface.data();
  for (std::size_t j = 0; j < count; ++j) {
    Curve::Data& row = fewer[j];
    row.weights.assign(row.poles.size(), 1);
    for (std::size_t i = 0; surface.rational() && i < row.poles.size(); ++i) {
      row.weights[i] = fewer[count + j].poles[i][0];
      row.poles[i] = to_point(rows.origins[j] + (1 / row.weights[i]) * to_vec(row.poles[i]));
    }
  }
  return with_rows(surface.data(), direction, std::span(fewer).first(count));
}

}  // namespace reparam::detail
