// Makes one of OCCT's surfaces C1, whichever kind holds the spline.
#pragma once

#include <Geom_Surface.hxx>

#include "pcurves/surface_map.hpp"
#include "reparam/occt/report.hpp"

namespace reparam::occt {

struct SurfaceRepair {
  Handle(Geom_Surface) surface = {};  ///< Null if it stays as it is.
  SurfaceMap map = {};
  /// Without a name, and in the surface's own unit.
  SurfaceReport report = {};

  [[nodiscard]] bool changed() const { return !surface.IsNull(); }
  /// Takes the change back.
  void decline(std::string reason);
};

/// Whether it is a spline, or is made from one.
bool is_free_form(const Handle(Geom_Surface) & surface);

/// The tolerance is in the surface's own unit.
SurfaceRepair repair_surface(const Handle(Geom_Surface) & surface, const Options& options);

/// Its C0 knots and creases, without a name.
SurfaceSurvey survey_surface(const Handle(Geom_Surface) & surface, const Options& options);

}  // namespace reparam::occt
