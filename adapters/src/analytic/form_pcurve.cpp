#include "analytic/form_pcurve.hpp"

#include <Geom2d_Line.hxx>
#include <GeomAdaptor_Curve.hxx>
#include <GeomProjLib.hxx>
#include <Geom_Plane.hxx>
#include <algorithm>
#include <cmath>

#include "analytic/form_fit.hpp"
#include "gap/sampler.hpp"
#include "reparam/occt/curves.hpp"
#include "say.hpp"

namespace reparam::occt {
namespace {

/// A share of a range. A point this far from a pole has the angle at which its curve arrives there.
constexpr double kBesidePole = 1e-5;

/// From one point to another over a range. OCCT takes short cuts for a line, but that has unit speed.
Handle(Geom2d_Curve) straight(const gp_XY& from, const gp_XY& to, Interval range, double noise) {
  const gp_XY velocity = (to - from) / range.width();
  if (std::abs(velocity.Modulus() - 1) * range.width() > noise) {
    return to_occt_2d(Curve({2,
                             1,
                             {range.lower, range.lower, range.upper, range.upper},
                             {{from.X(), from.Y(), 0}, {to.X(), to.Y(), 0}}}));
  }
  const gp_Dir2d direction(velocity);
  return new Geom2d_Line(from - direction.XY() * range.lower, direction);
}

Handle(Geom2d_Curve) in_plane(const Handle(Geom_Curve) & curve, const EdgeOnFace& face) {
  if (is_spline(curve)) return to_occt_2d(plane_pcurve(face, spline_part(curve, face.range)));
  const auto plane = Handle(Geom_Plane)::DownCast(basis_of(face.support.surface));
  const auto placed = Handle(Geom_Curve)::DownCast(basis_of(curve)->Transformed(face.placement.Trsf()));
  return GeomProjLib::Curve2d(placed, face.range.lower, face.range.upper, plane);
}

FootPolygon polygon_of(const Handle(Geom_Curve) & curve, const EdgeOnFace& face, const gp_XY& middle) {
  constexpr int kSteps = 64;  // Each turns the curve by well below a right angle about the axis.
  const GeomAdaptor_Curve own(curve);
  const Handle(Geom_Surface)& surface = face.support.surface;
  const auto parameter = [&](double share) { return std::lerp(face.range.lower, face.range.upper, share); };
  const auto point = [&](double share) {
    return own.Value(parameter(share)).Transformed(face.placement.Trsf());
  };
  std::vector<gp_XY> feet(kSteps + 1, middle);
  double gap = 0;
  const auto find = [&](int i, gp_XY guess) {
    const double share = 1.0 * i / kSteps;
    if (i % kSteps == 0)
      guess = parameters_on(surface, point(std::clamp(share, kBesidePole, 1 - kBesidePole)), guess);
    feet[i] = parameters_on(surface, point(share), guess);
    gap = std::max(gap, face.support.unit * point(share).Distance(surface->Value(feet[i].X(), feet[i].Y())));
  };
  find(kSteps / 2, middle);
  for (int i = kSteps / 2 + 1; i <= kSteps; ++i) find(i, feet[i - 1]);
  for (int i = kSteps / 2; i > 0; --i) find(i - 1, feet[i]);
  Curve::Data data = {.dimension = 2, .degree = 1, .knots = {face.range.lower}};
  for (int i = 0; i <= kSteps; ++i) {
    data.knots.push_back(parameter(1.0 * i / kSteps));
    data.poles.push_back({feet[i].X(), feet[i].Y(), 0});
  }
  data.knots.push_back(face.range.upper);
  return {Curve(std::move(data)), false, gap, gap};
}

}  // namespace

NewPcurve pcurve_on_form(const Handle(Geom_Curve) & curve, const EdgeOnFace& face, const gp_XY& middle,
                         const Allowance& allowance) {
  NewPcurve found = {face, {}};
  found.face.pcurve_error = 0;
  if (face.support.is_plane()) {
    found.face.pcurve = in_plane(curve, face);
    if (found.face.bare()) throw Error(say("gap-would-grow", allowance.growth()));
    found.gap = measure_gap(curve, found.face);
    return found;
  }
  const FootPolygon feet = polygon_of(curve, face, middle);
  // A straight pcurve is drawn through two inner feet, as an end may lie on a pole.
  const auto foot = [&](double share) {
    const Point own = feet.polygon.point(std::lerp(face.range.lower, face.range.upper, share));
    return gp_XY(own[0], own[1]);
  };
  const gp_XY half = foot(0.75) - foot(0.25);
  const double enough = 2 * feet.gap + kExactGap;
  const SurfaceSpeed speed = face.support.speed(feet.polygon);
  found.face.pcurve = straight(foot(0.25) - half / 2, foot(0.75) + half / 2, face.range,
                               enough / 4 / std::max(speed[0], speed[1]));
  if (GapSampler(curve, found.face).peak() <= enough) {
    found.gap = measure_gap(curve, found.face);
    return found;
  }
  const std::optional<NewPcurve> fit = first_pcurve(curve, nullptr, face, feet, 0, allowance);
  if (!fit) throw Error(say("gap-would-grow", allowance.growth()));
  return *fit;
}

std::optional<EdgeOnFace> degenerate_on_form(const EdgeOnFace& old, const UsedSurface& used,
                                             const FormSurface& fresh) {
  const gp_XY start = old.pcurve->Value(old.range.lower).XY();
  const gp_XY end = old.pcurve->Value(old.range.upper).XY();
  const gp_XY size = used.parameters(1, 1) - used.parameters(0, 0);
  const int across = std::abs((end - start).X() / size.X()) < std::abs((end - start).Y() / size.Y()) ? 1 : 2;
  const auto beside = [&](gp_XY uv) {
    uv.SetCoord(across,
                std::lerp(uv.Coord(across), used.parameters(0.5, 0.5).Coord(across), 4 * kBesidePole));
    return fresh.relocation(uv).X();
  };
  const double v = fresh.relocation((start + end) / 2).Y();
  const gp_Pnt pole = fresh.surface->Value(0, v);
  const double reach = kTangentAngle * pole.Distance(fresh.surface->Location());
  if (!fresh.surface->IsUPeriodic() || !(pole.Distance(fresh.surface->Value(1, v)) < reach)) return {};
  EdgeOnFace found = old;
  found.support.surface = fresh.surface;
  found.pcurve = straight({beside(start), v}, {beside(end), v}, old.range, 0);
  return found;
}

}  // namespace reparam::occt
