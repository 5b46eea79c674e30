#pragma once

#include <map>

#include "analytic/form_fit.hpp"

namespace reparam::occt {

/// The forms that a model has so far. A new one takes from them what it can: a direction, an axis, a radius,
/// or all of itself. What was drawn as parallel, coaxial or coplanar is then so exactly.
class SharedForms {
 public:
  void add(const Form& form);

  /// The form with all that it can share, while it stays within the limit of its samples.
  [[nodiscard]] Form aligned(Form form, const SurfaceSamples& samples, double limit) const;

 private:
  // Each is sorted by a number that differs little between forms which agree in that respect.
  using Sorted = std::map<double, Form>;
  Sorted directions_;
  Sorted axes_;
  Sorted radii_;
  Sorted wholes_;
};

}  // namespace reparam::occt
