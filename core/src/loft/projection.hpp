// Brings functions into a given space of splines: by least squares, and exactly at some sites. A function
// that is in the space already comes back as it is, so this also inserts knots and raises degrees.
#pragma once

#include <functional>
#include <span>

#include "algebra/normal_equations.hpp"
#include "loft/net.hpp"

namespace reparam::detail {

std::vector<Row> transposed(const std::vector<Row>& rows);

class Projection {
 public:
  /// The space has the curve's continuity, at least the degree 3, and enough knots between the sites to bend
  /// there. The sites rise, and those of a periodic curve stop short of its end.
  Projection(const Curve& model, std::vector<double> sites);

  [[nodiscard]] const Basis& basis() const { return basis_; }

  /// The function gives a row of values at each parameter, and the result has the poles of a spline for each
  /// of them.
  std::vector<Row> operator()(const std::function<Row(double)>& function);

 private:
  Basis basis_;
  std::vector<double> sites_;
  std::vector<double> samples_;
  SampledBasis at_sites_;
  SampledBasis at_samples_;
  NormalEquations equations_;
  /// For each site, the least change of the poles that raises the value there, in x; and the values of all at
  /// all sites.
  std::vector<Row> lifts_;
  BandMatrix coupling_;
};

}  // namespace reparam::detail
