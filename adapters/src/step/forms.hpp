// Writes lines, circles and analytic surfaces in the place of splines and sweeps. Their pcurves go, as their
// parameters are new; an importer makes its own, and `heal` adds any that it needs.
#pragma once

#include <Geom_ElementarySurface.hxx>

#include "geometry/edge_on_face.hpp"
#include "reparam/parameter_map.hpp"
#include "step/contexts.hpp"
#include "step/editor.hpp"
#include "step/surface_uses.hpp"

namespace reparam::occt::step {

// Why a record has to stay the kind of curve or surface that it is. Nothing if it need not.
Diagnostic why_curve_stays(const Records& records, Index curve, const Uses& uses);
Diagnostic why_surface_stays(const Records& records, Index surface);

class FormWriter {
 public:
  /// All must outlive this.
  FormWriter(const Records& records, const Contexts& contexts, Editor& editor)
      : records_(&records), contexts_(&contexts), editor_(&editor) {}

  /// `used` is the range of the old spline that the new curve's stands for.
  void put_curve(Index record, const Uses& uses, const Curve& old, Interval used, const EdgeCurve& fresh);
  void put_surface(Index record, const SurfaceUses& uses, const Handle(Geom_ElementarySurface) & surface);

  /// Call it once, last.
  void drop_pcurves();

 private:
  std::string add(Index before, std::string_view type, const gp_XYZ& coordinates);
  std::string add_placement(Index before, const gp_Ax3& frame);
  void drop_pcurves_of(Index surface_curve);

  const Records* records_;
  const Contexts* contexts_;
  Editor* editor_;
  std::set<Index> pcurves_;
};

}  // namespace reparam::occt::step
