#include "loft/net.hpp"

#include <algorithm>

#include "algebra/basis.hpp"
#include "say.hpp"

namespace reparam::detail {

void add(Row& a, double factor, const Row& b) {
  a.resize(std::max(a.size(), b.size()));
  for (std::size_t i = 0; i < b.size(); ++i) a[i] += factor * b[i];
}

Row row_of(const Curve& curve) {
  Row row;
  for (std::size_t i = 0; i < curve.poles().size(); ++i)
    row.push_back(homogeneous(to_vec(curve.poles()[i]), curve.weight(i) / curve.weight(0)));
  return row;
}

std::vector<double> Basis::breaks() const {
  std::vector<double> found(knots.begin() + degree, knots.end() - degree);
  found.erase(std::unique(found.begin(), found.end()), found.end());
  return found;
}

Basis::Values Basis::at(double x) const {
  x = std::clamp(x, domain().lower, domain().upper);
  Values found;
  found.first = first_pole(degree, knots, x);
  evaluate_basis<1>(degree, &knots[found.first + 1], x, found.values.data());
  return found;
}

SurfaceJet Net::jet(const Basis::Values& along, const Basis::Values& across) const {
  SurfaceJet sum = {};
  for (int j = 0; j <= v.degree; ++j) {
    Vec value{};
    Vec slope{};
    for (int i = 0; i <= u.degree; ++i) {
      const Vec& pole = rows[across.first + j][along.first + i];
      value += along.values[i] * pole;
      slope += along.values[u.degree + 1 + i] * pole;
    }
    sum.point += across.values[j] * value;
    sum.by_u += across.values[j] * slope;
    sum.by_v += across.values[v.degree + 1 + j] * value;
  }
  const Vec point = cartesian(sum.point);
  const auto quotient = [&](const Vec& slope) {
    return (1 / sum.point.w) * (Vec{slope.x, slope.y, slope.z, 0} - slope.w * point);
  };
  return {point, quotient(sum.by_u), quotient(sum.by_v)};
}

Row Net::row(double at_v) const {
  const Basis::Values across = v.at(at_v);
  Row found;
  for (int j = 0; j <= v.degree; ++j) add(found, across.values[j], rows[across.first + j]);
  return found;
}

Row Net::column(double at_u) const {
  const Basis::Values along = u.at(at_u);
  Row found(rows.size());
  for (std::size_t j = 0; j < rows.size(); ++j) {
    for (int i = 0; i <= u.degree; ++i) found[j] += along.values[i] * rows[j][along.first + i];
  }
  return found;
}

Surface Net::surface() const {
  Surface::Data data = {{u.degree, v.degree}, {u.knots, v.knots}};
  for (std::size_t i = 0; i < u.size(); ++i) {
    for (const Row& poles : rows) {
      data.poles.push_back(to_point(rational ? cartesian(poles[i]) : poles[i]));
      if (!rational) continue;
      if (!(poles[i].w > 0)) throw Error(say("loft-weights-not-positive"));
      data.weights.push_back(poles[i].w);
    }
  }
  return Surface(std::move(data));
}

}  // namespace reparam::detail
