// A continuous, non-decreasing pairing of an input's parameter t with a result's parameter s. Any such
// pairing bounds the Fréchet distance by the largest distance between paired points.
#pragma once

#include <memory>

#include "reparam/parameter_map.hpp"

namespace reparam::detail {

class Map {
 public:
  virtual ~Map() = default;
  [[nodiscard]] virtual Interval domain() const = 0;
  [[nodiscard]] virtual Interval range() const = 0;
  [[nodiscard]] virtual double forward(double t) const = 0;
  [[nodiscard]] virtual double inverse(double s) const = 0;
};

/// One map, and then another on its range.
class Chain final : public Map {
 public:
  Chain(ParameterMap first, ParameterMap second) : first_(std::move(first)), second_(std::move(second)) {}

  [[nodiscard]] const ParameterMap& first() const { return first_; }
  [[nodiscard]] const ParameterMap& second() const { return second_; }
  [[nodiscard]] Interval domain() const override { return first_.domain(); }
  [[nodiscard]] Interval range() const override { return second_.range(); }
  [[nodiscard]] double forward(double t) const override { return second_.forward(first_.forward(t)); }
  [[nodiscard]] double inverse(double s) const override { return first_.inverse(second_.inverse(s)); }

 private:
  ParameterMap first_;
  ParameterMap second_;
};

template <class Kind>
ParameterMap shared(Kind map) {
  return ParameterMap(std::make_shared<const Kind>(std::move(map)));
}

/// The map as that kind, or null.
template <class Kind>
const Kind* as(const ParameterMap& map) {
  return dynamic_cast<const Kind*>(&map.detail());
}

}  // namespace reparam::detail
