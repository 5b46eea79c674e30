// OCCT surfaces to and from the core's type. Every function throws reparam::Error for one it cannot take.
#pragma once

#include <Geom_BSplineSurface.hxx>

#include "reparam/heal.hpp"
#include "reparam/occt/api.hpp"

namespace reparam::occt {

/// A B-spline or Bézier surface, with its own parametrization.
[[nodiscard]] REPARAM_OCCT_API Surface to_surface(const Handle(Geom_Surface) & surface);

/// Periodic in the directions in which the surface is.
[[nodiscard]] REPARAM_OCCT_API Handle(Geom_BSplineSurface) to_occt(const Surface& surface);

/// A `reparam::SurfaceResult` with an OCCT surface.
struct HealedSurface {
  Handle(Geom_BSplineSurface) surface;  ///< Always a new object.
  Status status = Status::kUnchanged;
  std::string reason = {};
  double deviation = 0;
  std::array<ParameterMap, 2> maps;
  /// The message above, as data.
  Diagnostic reason_data = {};

  [[nodiscard]] bool changed() const { return status == Status::kImproved || status == Status::kPartial; }
};

/// `reparam::heal` for an OCCT surface.
[[nodiscard]] REPARAM_OCCT_API HealedSurface heal(const Handle(Geom_BSplineSurface) & surface,
                                                  const Options& options = {});

}  // namespace reparam::occt
