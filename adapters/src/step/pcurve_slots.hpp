// Where a STEP file has room for pcurves of an edge.
#pragma once

#include <map>
#include <optional>

#include "geometry/parametrized_surface.hpp"
#include "step/editor.hpp"
#include "step/uses.hpp"

namespace reparam::occt::step {

/// A SURFACE_CURVE lists up to two surfaces or pcurves. An edge that refers to its curve without one gets
/// one.
class PcurveSlots {
 public:
  /// Nothing unless the curve belongs to one edge, which is no seam, and has at most two surfaces. It may be
  /// a TRIMMED_CURVE of the one whose uses these are.
  static std::optional<PcurveSlots> of(const Records& records, Index curve, const Uses& uses);

  /// Not a surface whose parameters importers read in different ways.
  [[nodiscard]] bool takes(Index surface, const ParametrizedSurface& support) const;

  /// Each takes the place of its surface, or of an old pcurve on it.
  void fill(const std::map<Index, Curve>& pcurves, Editor& editor) const;

 private:
  PcurveSlots(const Records& records, Index edge) : records_(&records), edge_(edge) {}

  /// The surface that an item of a SURFACE_CURVE's list is, or is on.
  [[nodiscard]] Index surface_of(Index item) const;

  const Records* records_;
  Index edge_;
  std::optional<Index> surface_curve_;
};

}  // namespace reparam::occt::step
