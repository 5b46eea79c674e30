#include "edit/file_source.hpp"

#include <Geom_BSplineSurface.hxx>
#include <ShapeCustom_Surface.hxx>
#include <cmath>

#include "say.hpp"

namespace reparam::occt {

// OCCT's importers make a closed spline surface periodic, by dropping its last row of poles and weights. That
// bends it unless those weights are the first row's.
Diagnostic FileSource::surface_objection(const Handle(Geom_Surface) & surface) const {
  const auto spline = Handle(Geom_BSplineSurface)::DownCast(surface);
  if (spline.IsNull()) return {};
  const auto differ = [](double a, double b) { return std::abs(a / b - 1) > kWriterRounding; };
  bool along_u = false;
  bool along_v = false;
  for (int j = 1; j <= spline->NbVPoles(); ++j)
    along_u = along_u || differ(spline->Weight(1, j), spline->Weight(spline->NbUPoles(), j));
  for (int i = 1; i <= spline->NbUPoles(); ++i)
    along_v = along_v || differ(spline->Weight(i, 1), spline->Weight(i, spline->NbVPoles()));
  const Handle(Geom_Surface) imported = ShapeCustom_Surface(surface).ConvertToPeriodic(false);
  const bool bends = !imported.IsNull() && ((along_u && imported->IsUPeriodic() && !spline->IsUPeriodic()) ||
                                            (along_v && imported->IsVPeriodic() && !spline->IsVPeriodic()));
  return bends ? say("importer-would-bend-surface") : Diagnostic{};
}

}  // namespace reparam::occt
