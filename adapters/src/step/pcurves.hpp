// Pairs the pcurves of a STEP file with their curves.
#pragma once

#include <map>

#include "geometry/edge_on_face.hpp"
#include "step/geometry.hpp"
#include "step/uses.hpp"

namespace reparam::occt::step {

class PcurvePairer {
 public:
  explicit PcurvePairer(const Records& records) : records_(&records) {}

  /// The pcurve on the curve's domain, if it shares the curve's parameter.
  /// Nothing if it has a parameter of its own. Throws Error if it can neither follow nor be left.
  std::optional<EdgeOnFace> pair(const PcurveUse& use, const Curve& curve, const Context& context);

  ParametrizedSurface support(Index surface, const Context& context, TrimmedParameters trimmed);

 private:
  [[nodiscard]] std::optional<Approximation> in_step(const PcurveUse& use, const ParametrizedSurface& support,
                                                     const Curve& curve, double uncertainty) const;
  /// Throws Error if its record cannot be rewritten.
  [[nodiscard]] EdgeOnFace rewritable(const PcurveUse& use, const Approximation& pcurve,
                                      ParametrizedSurface support) const;

  const Records* records_;
  std::map<std::pair<Index, TrimmedParameters>, ParametrizedSurface> supports_;
};

}  // namespace reparam::occt::step
