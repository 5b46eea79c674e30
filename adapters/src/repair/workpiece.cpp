#include "repair/workpiece.hpp"

#include <Bnd_Box.hxx>
#include <algorithm>
#include <cmath>

#include "reparam/occt/curves.hpp"

namespace reparam::occt {

double tolerance_for(const CleanOptions& options, double diagonal) {
  constexpr double kOfDiagonal = 1e-5;
  const bool scales = options.scale_tolerance && diagonal > 0;
  return scales ? std::min(options.curve.tolerance, kOfDiagonal * diagonal) : options.curve.tolerance;
}

double diagonal_of(const std::vector<SourceCurve>& curves) {
  Bnd_Box box;
  for (const SourceCurve& curve : curves) {
    if (!curve.spline) continue;
    for (const Point& pole : curve.spline->poles())
      box.Add(gp_Pnt(curve.unit * pole[0], curve.unit * pole[1], curve.unit * pole[2]));
  }
  return std::sqrt(box.SquareExtent());
}

Workpiece::Workpiece(Source& origin, const CleanOptions& settings)
    : source(origin),
      inventory(origin.inventory),
      options(settings),
      tolerance(tolerance_for(settings, inventory.diagonal)),
      curves_on(inventory.surfaces.size()),
      surfaces(curves_on.size(), std::make_shared<SurfaceRepair>()),
      edges_(inventory.curves.size()) {
  validate(options.curve);
  for (std::size_t i = 0; i < edges_.size(); ++i) {
    for (const std::size_t surface : inventory.curves[i].surfaces) curves_on[surface].push_back(i);
  }
}

const EdgeGeometry* Workpiece::geometry(std::size_t curve) const {
  Slot& slot = edges_[curve];
  std::call_once(slot.read, [&] {
    slot.failure = failure_of([&] {
      EdgeGeometry found = source.geometry(curve);
      for (EdgeOnFace& face : found.faces) {
        if (!face.bare() || !face.support.is_plane() || !found.spline) continue;
        face.pcurve = to_occt_2d(plane_pcurve(face, *found.spline));
        face.projected = true;
      }
      slot.geometry = std::move(found);
    });
  });
  return slot.geometry ? &*slot.geometry : nullptr;
}

std::vector<EdgeOnFace> Workpiece::edges_on(std::size_t surface) const {
  std::vector<EdgeOnFace> found;
  for (const std::size_t curve : curves_on[surface]) {
    if (const EdgeGeometry* edge = geometry(curve))
      std::ranges::copy_if(edge->faces, std::back_inserter(found),
                           [&](const EdgeOnFace& face) { return face.surface == surface; });
  }
  return found;
}

}  // namespace reparam::occt
