#pragma once

#include <memory>

#include "reparam/curve.hpp"

namespace reparam {

namespace detail {
class Map;
}

/// The monotone change of parameter between an input curve and a result: input(t) and result(forward(t)) lie
/// within the certified deviation of each other.
class REPARAM_API ParameterMap {
 public:
  /// The affine map from one domain onto another.
  ParameterMap(Interval from, Interval to);
  explicit ParameterMap(std::shared_ptr<const detail::Map> map) : map_(std::move(map)) {}

  [[nodiscard]] Interval domain() const;  ///< The input's parameters.
  [[nodiscard]] Interval range() const;   ///< The result's parameters.

  /// Arguments outside the domain or range count as its nearest end.
  [[nodiscard]] double forward(double t) const;
  [[nodiscard]] double inverse(double s) const;

  /// The library's own representation; not part of the interface.
  [[nodiscard]] const detail::Map& detail() const { return *map_; }

 private:
  std::shared_ptr<const detail::Map> map_;
};

}  // namespace reparam
