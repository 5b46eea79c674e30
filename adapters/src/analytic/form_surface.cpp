#include "analytic/form_surface.hpp"

#include <ElSLib.hxx>
#include <GeomAdaptor_Surface.hxx>
#include <Geom_ConicalSurface.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <Geom_Plane.hxx>
#include <Geom_SphericalSurface.hxx>
#include <Geom_ToroidalSurface.hxx>
#include <algorithm>
#include <cmath>
#include <gp_Cone.hxx>
#include <gp_Cylinder.hxx>
#include <gp_Sphere.hxx>
#include <gp_Torus.hxx>
#include <numbers>
#include <numeric>

#include "say.hpp"

namespace reparam::occt {
namespace {

using Kind = Form::Kind;
using std::numbers::pi;

Handle(Geom_ElementarySurface) surface_of(const Form& form, const gp_Ax3& frame) {
  switch (form.kind) {
    case Kind::kPlane:
      return new Geom_Plane(frame);
    case Kind::kCylinder:
      return new Geom_CylindricalSurface(frame, form.radius);
    case Kind::kSphere:
      return new Geom_SphericalSurface(frame, form.radius);
    case Kind::kCone:
      return new Geom_ConicalSurface(frame, std::abs(form.second), form.radius);
    default:
      return new Geom_ToroidalSurface(frame, form.second, form.radius);
  }
}

gp_Pnt point_at(const UsedSurface& used, double u, double v) {
  const gp_XY uv = used.parameters(u, v);
  return used.surface->Value(uv.X(), uv.Y());
}

/// The new parameters at the middles of a grid of cells over the used part.
class AngleGrid {
 public:
  static constexpr int kCells = 24;  // Each way. Next to one another, two differ by well below a right angle.

  AngleGrid(const UsedSurface& used, const Handle(Geom_Surface) & surface)
      : low_(used.parameters(0, 0)), high_(used.parameters(1, 1)) {
    for (int k = 0; k < kCells * kCells; ++k) {
      const int row = k / kCells;
      const gp_XY before = k == 0 ? gp_XY(pi, pi) : nodes_[k % kCells == 0 ? k - kCells : k - 1];
      nodes_.push_back(
          parameters_on(surface, point_at(used, (row + 0.5) / kCells, (k % kCells + 0.5) / kCells), before));
      if (row > 0 && surface->IsUPeriodic())
        widest_step = std::max({widest_step, std::abs(nodes_[k].X() - nodes_[k - kCells].X()),
                                std::abs(nodes_[k].X() - before.X())});
    }
  }

  [[nodiscard]] gp_XY guess(const gp_XY& old) const {
    const auto cell = [&](int k) {
      const double share = (old.Coord(k) - low_.Coord(k)) / (high_.Coord(k) - low_.Coord(k));
      return static_cast<int>(std::clamp(share * kCells, 0.0, kCells - 1.0));
    };
    return nodes_[cell(1) * kCells + cell(2)];
  }

  double widest_step = 0;  ///< In the angle about the axis.

 private:
  gp_XY low_;
  gp_XY high_;
  std::vector<gp_XY> nodes_;
};

Relocation relocation_of(const UsedSurface& used, const Handle(Geom_Surface) & surface, const AngleGrid& grid,
                         const gp_XY& shift) {
  return [old = used.surface, surface, grid, shift](const gp_XY& uv) {
    return parameters_on(surface, old->Value(uv.X(), uv.Y()), grid.guess(uv) + shift);
  };
}

/// A sphere may have any axis. It goes through a degenerate edge, or is the one round which a seam closes the
/// face, or else keeps clear of the face.
std::vector<gp_Dir> axes_of(const Form& form, const UsedSurface& used) {
  if (form.kind != Kind::kSphere)
    return {form.second < 0 ? form.axis.Direction().Reversed() : form.axis.Direction()};
  std::vector<gp_Vec> ways;
  const gp_Pnt& centre = form.axis.Location();
  if (!used.poles.empty()) return {gp_Vec(centre, used.poles.front())};
  for (const bool along_u : {true, false}) {
    const auto at = [&](double t) { return along_u ? point_at(used, t, 0.5) : point_at(used, 0.5, t); };
    ways.push_back(gp_Vec(at(0.1), at(0.4)).Crossed(gp_Vec(at(0.1), at(0.8))));
  }
  ways.push_back(ways[0].Crossed(gp_Vec(centre, point_at(used, 0.5, 0.5))));
  std::erase_if(ways, [](const gp_Vec& way) { return !(way.Magnitude() > gp::Resolution()); });
  return {ways.begin(), ways.end()};
}

/// Whether the old normal points as the form's does.
bool faces_outwards(const Form& form, const UsedSurface& used) {
  double sum = 0;
  for (const double share : {0.3, 0.5, 0.8}) {
    const gp_XY uv = used.parameters(share, share);
    gp_Pnt point;
    gp_Vec along_u;
    gp_Vec along_v;
    used.surface->D1(uv.X(), uv.Y(), point, along_u, along_v);
    sum += along_u.Crossed(along_v).XYZ().Dot(form.offset_of(point.XYZ()).normal);
  }
  return sum > 0;
}

/// The middle of the range of the new parameters, along the border of the used part.
gp_XY middle_of(const UsedSurface& used, const Relocation& relocation) {
  std::array<Interval, 2> ranges;
  ranges.fill({INFINITY, -INFINITY});
  for (int k = 0; k < 4 * AngleGrid::kCells; ++k) {
    const double along = (k % AngleGrid::kCells + 0.5) / AngleGrid::kCells;
    const int side = k / AngleGrid::kCells;
    const gp_XY uv = relocation(side < 2 ? used.parameters(side, along) : used.parameters(along, side - 2));
    for (const int i : {0, 1})
      ranges[i] = {std::min(ranges[i].lower, uv.Coord(i + 1)), std::max(ranges[i].upper, uv.Coord(i + 1))};
  }
  return {std::midpoint(ranges[0].lower, ranges[0].upper), std::midpoint(ranges[1].lower, ranges[1].upper)};
}

}  // namespace

gp_XY parameters_on(const Handle(Geom_Surface) & surface, const gp_Pnt& point, const gp_XY& guess) {
  // Of a point's distance from the origin. Nearer to the axis than that, its angle is mere noise.
  constexpr double kOnAxis = 1e-6;
  const GeomAdaptor_Surface own(surface);
  double u = 0;
  double v = 0;
  if (own.GetType() == GeomAbs_Plane) {
    ElSLib::Parameters(own.Plane(), point, u, v);
    return {u, v};
  }
  const gp_Ax3 frame = own.GetType() == GeomAbs_Cylinder ? own.Cylinder().Position()
                       : own.GetType() == GeomAbs_Sphere ? own.Sphere().Position()
                       : own.GetType() == GeomAbs_Cone   ? own.Cone().Position()
                                                         : own.Torus().Position();
  const gp_Vec from(frame.Location(), point);
  const double x = from.Dot(frame.XDirection());
  const double y = from.Dot(frame.YDirection());
  const double z = from.Dot(frame.Direction());
  const double rho = std::hypot(x, y);
  const auto nearest = [](double angle, double to) {
    return angle + 2 * pi * std::round((to - angle) / (2 * pi));
  };
  const bool on_axis = own.GetType() != GeomAbs_Cylinder && rho <= kOnAxis * from.Magnitude();
  u = on_axis ? guess.X() : nearest(std::atan2(y, x), guess.X());
  if (own.GetType() == GeomAbs_Cylinder) return {u, z};
  if (own.GetType() == GeomAbs_Sphere) return {u, std::atan2(z, on_axis ? 0 : rho)};
  if (own.GetType() == GeomAbs_Torus)
    return {u, nearest(std::atan2(z, rho - own.Torus().MajorRadius()), guess.Y())};
  const gp_Cone cone = own.Cone();
  return {u, (rho - cone.RefRadius()) * std::sin(cone.SemiAngle()) + z * std::cos(cone.SemiAngle())};
}

// The angle about the axis is counted from the side opposite the middle of the face. So a face that goes
// right round has its seam at zero, where OCCT expects one, and any other face keeps clear of there.
FormSurface form_surface(const Form& form, const UsedSurface& used) {
  const bool outwards = faces_outwards(form, used);
  for (const gp_Dir& up : axes_of(form, used)) {
    gp_Ax3 frame(form.axis.Location(), outwards || form.kind != Kind::kPlane ? up : up.Reversed());
    if (!outwards && form.kind != Kind::kPlane) frame.YReverse();
    const Handle(Geom_ElementarySurface) first = surface_of(form, frame);
    const AngleGrid grid(used, first);
    if (form.kind == Kind::kPlane) return {first, relocation_of(used, first, grid, {})};
    if (grid.widest_step > pi / 2) continue;
    const gp_XY middle = middle_of(used, relocation_of(used, first, grid, {}));
    frame.Rotate(frame.Axis(), (outwards ? 1 : -1) * (middle.X() - pi));
    const Handle(Geom_ElementarySurface) surface = surface_of(form, frame);
    const double turns = form.kind == Kind::kTorus ? std::floor(middle.Y() / (2 * pi)) : 0;
    return {surface, relocation_of(used, surface, grid, {pi - middle.X(), -2 * pi * turns})};
  }
  throw Error(say("face-goes-round-pole", form.name()));
}

}  // namespace reparam::occt
