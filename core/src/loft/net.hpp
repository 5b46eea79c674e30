// A tensor product surface while it is being built and checked.
#pragma once

#include "algebra/vec.hpp"
#include "reparam/surface.hpp"

namespace reparam::detail {

/// Homogeneous poles along u.
using Row = std::vector<Vec>;

/// a += factor * b. An empty row counts as zeros.
void add(Row& a, double factor, const Row& b);

/// The first weight is 1.
Row row_of(const Curve& curve);

/// The B-splines of one knot vector.
struct Basis {
  /// Those that act at some parameter.
  struct Values {
    std::size_t first;
    std::array<double, std::size_t{2} * (Curve::kMaxDegree + 1)> values;  ///< And after them their slopes.
  };

  int degree;
  std::vector<double> knots;

  [[nodiscard]] std::size_t size() const { return knots.size() - degree - 1; }
  [[nodiscard]] Interval domain() const { return {knots[degree], knots[size()]}; }
  /// The distinct knots of the domain.
  [[nodiscard]] std::vector<double> breaks() const;
  [[nodiscard]] Values at(double x) const;
};

struct SurfaceJet {
  Vec point;
  Vec by_u;
  Vec by_v;
};

struct Net {
  Basis u;
  Basis v;
  std::vector<Row> rows;  ///< One for each B-spline of v.
  bool rational = false;

  [[nodiscard]] SurfaceJet jet(const Basis::Values& along, const Basis::Values& across) const;
  [[nodiscard]] SurfaceJet jet(double at_u, double at_v) const { return jet(u.at(at_u), v.at(at_v)); }

  /// The poles of the curve on which v, or u, has this value.
  [[nodiscard]] Row row(double at_v) const;
  [[nodiscard]] Row column(double at_u) const;

  /// Throws Error if a weight is not positive.
  [[nodiscard]] Surface surface() const;
};

}  // namespace reparam::detail
