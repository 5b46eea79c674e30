// Pairs the pcurves of a STEP file with their curves.
#pragma once

#include <map>

#include "geometry/pcurve.hpp"
#include "step/geometry.hpp"
#include "step/uses.hpp"

namespace reparam::occt::step {

class PcurvePairer {
 public:
  explicit PcurvePairer(const Records& records) : records_(&records) {}

  /// The pcurve on the curve's domain, within `error` millimetres, if it shares the curve's parameter.
  /// Nothing if it has a parameter of its own. Throws Error if it can neither follow nor be left.
  std::optional<Pcurve> pair(const PcurveUse& use, const Curve& curve, const Context& context, double error);

  Chart chart(Index surface, const Context& context, TrimmedParameters trimmed);

 private:
  [[nodiscard]] std::optional<StandIn> in_step(const PcurveUse& use, const Chart& chart, const Curve& curve,
                                               double uncertainty, double error) const;
  /// Throws Error if its record cannot be rewritten.
  [[nodiscard]] Pcurve rewritable(const PcurveUse& use, StandIn pcurve, Chart chart) const;

  const Records* records_;
  std::map<std::pair<Index, TrimmedParameters>, Chart> charts_;
};

}  // namespace reparam::occt::step
