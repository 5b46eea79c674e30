#pragma once

#include <memory>

#include "reparam/curve.hpp"

namespace reparam {

namespace detail {
class Coupling;
}

/// The monotone change of parameter between an input curve and a result: input(t) and result(forward(t)) lie
/// within the certified deviation of each other.
class ParameterMap {
 public:
  /// The affine map from one domain onto another.
  ParameterMap(Interval from, Interval to);
  explicit ParameterMap(detail::Coupling coupling);

  [[nodiscard]] Interval domain() const;  ///< The input's parameters.
  [[nodiscard]] Interval range() const;   ///< The result's parameters.

  /// Arguments outside the domain or range count as its nearest end.
  [[nodiscard]] double forward(double t) const;
  [[nodiscard]] double inverse(double s) const;

  /// The library's own representation; not part of the interface.
  [[nodiscard]] const detail::Coupling& coupling() const { return *coupling_; }

 private:
  std::shared_ptr<const detail::Coupling> coupling_;
};

}  // namespace reparam
