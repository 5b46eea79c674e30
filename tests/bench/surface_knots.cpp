// The poles that `heal` with `simplify` leaves, beside OCCT's RemoveUKnot and RemoveVKnot.
// Usage: reparam_surface_knots MODEL_OR_FOLDER...
//
// OCCT's tolerance is for one knot, and its errors add up. So each surface goes to OCCT first, and reparam
// then gets the distance by which OCCT has moved it, as samples tell, for its proven bound.
#include <BRep_Tool.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Face.hxx>
#include <iostream>
#include <set>

#include "models.hpp"
#include "reparam/occt/surfaces.hpp"

namespace {

using Spline = Handle(Geom_BSplineSurface);

/// Each distinct B-spline surface that has an inner knot, healed: both sides start from C1 knots.
std::vector<Spline> surfaces_of(const bench::Paths& models) {
  std::vector<Spline> found;
  for (const auto& model : models) {
    std::set<const Geom_Surface*> seen;
    const TopoDS_Shape shape = bench::load(model);
    for (TopExp_Explorer face(shape, TopAbs_FACE); face.More(); face.Next()) {
      TopLoc_Location location;
      const Spline spline = Spline::DownCast(BRep_Tool::Surface(TopoDS::Face(face.Current()), location));
      if (!spline.IsNull() && spline->NbUKnots() + spline->NbVKnots() > 4 && seen.insert(spline.get()).second)
        found.push_back(reparam::occt::heal(spline).surface);
    }
  }
  return found;
}

int poles_of(const Spline& spline) { return spline->NbUPoles() * spline->NbVPoles(); }

/// Lowers each inner multiplicity as far as OCCT will.
Spline removed_by_occt(const Spline& input, double tolerance) {
  Spline spline = Spline::DownCast(input->Copy());
  for (int i = spline->LastUKnotIndex() - 1; i > spline->FirstUKnotIndex(); --i) {
    for (int left = spline->UMultiplicity(i) - 1; left >= 0 && spline->RemoveUKnot(i, left, tolerance);)
      --left;
  }
  for (int i = spline->LastVKnotIndex() - 1; i > spline->FirstVKnotIndex(); --i) {
    for (int left = spline->VMultiplicity(i) - 1; left >= 0 && spline->RemoveVKnot(i, left, tolerance);)
      --left;
  }
  return spline;
}

std::vector<double> samples(const TColStd_Array1OfReal& knots, int first, int last) {
  constexpr int kPerSpan = 6;
  std::vector<double> places = {knots(last)};
  for (int i = first; i < last; ++i) {
    for (int k = 0; k < kPerSpan; ++k)
      places.push_back(std::lerp(knots(i), knots(i + 1), 1.0 * k / kPerSpan));
  }
  return places;
}

double sampled_distance(const Spline& input, const Spline& result) {
  const std::vector<double> in_v =
      samples(input->VKnots(), input->FirstVKnotIndex(), input->LastVKnotIndex());
  double distance = 0;
  for (const double u : samples(input->UKnots(), input->FirstUKnotIndex(), input->LastUKnotIndex())) {
    for (const double v : in_v)
      distance = std::max(distance, input->Value(u, v).Distance(result->Value(u, v)));
  }
  return distance;
}

void compare(const std::vector<Spline>& surfaces, double tolerance) {
  constexpr double kRoundoff = 1e-10;  // Of a surface's coordinates: less cannot be proven.
  int before = 0;
  std::array<int, 2> poles = {};
  std::array<int, 2> wins = {};
  std::array<double, 2> seconds = {};
  int beyond = 0;
  for (const Spline& input : surfaces) {
    std::array<Spline, 2> results;
    seconds[0] += bench::seconds_of([&] { results[0] = removed_by_occt(input, tolerance); });
    double allowed = sampled_distance(input, results[0]);
    beyond += allowed > tolerance ? 1 : 0;
    const reparam::Surface surface = reparam::occt::to_surface(input);
    for (const auto& [x, y, z] : surface.data().poles)
      allowed = std::max(allowed, kRoundoff * std::hypot(x, y, z));
    seconds[1] += bench::seconds_of(
        [&] { results[1] = reparam::occt::heal(input, {.tolerance = allowed, .simplify = true}).surface; });
    before += poles_of(input);
    for (const int side : {0, 1}) {
      poles[side] += poles_of(results[side]);
      wins[side] += poles_of(results[side]) < poles_of(results[1 - side]) ? 1 : 0;
    }
  }
  fmt::print("{:g}: {} surfaces of {} poles. OCCT moves {} by more than that.\n", tolerance, surfaces.size(),
             before, beyond);
  for (const int side : {0, 1}) {
    fmt::print("  {:8} {} poles, the fewer on {} surfaces, in {:.2f} s\n", side == 0 ? "OCCT" : "reparam",
               poles[side], wins[side], seconds[side]);
  }
}

}  // namespace

int main(int count, char** words) try {
  const bench::Paths models = bench::models_in(count, words);
  if (models.empty()) return 2;
  const std::vector<Spline> surfaces = surfaces_of(models);
  for (const double tolerance : {1e-4, 1e-3, 1e-2}) compare(surfaces, tolerance);
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
