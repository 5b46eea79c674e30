// Sections on one knot vector are skinned by interpolating each column of their poles, which keeps them
// exactly. OCCT's BRepOffsetAPI_ThruSections would convert and approximate them again.
#include <fmt/core.h>

#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_Sewing.hxx>
#include <BSplCLib.hxx>
#include <Geom_BSplineSurface.hxx>
#include <TopoDS_Face.hxx>
#include <algorithm>

#include "batch/batch.hpp"
#include "geometry/knots.hpp"
#include "reparam/occt/curves.hpp"
#include "reparam/occt/sections.hpp"

namespace reparam::occt {
namespace {

using Rows = std::span<const Handle(Geom_BSplineCurve)>;

/// From 0 to 1, in steps like the mean distance between neighbours.
std::vector<double> stations_of(const Matching& matching) {
  constexpr int kSteps =
      64;  // The stations only space the skin; the sections are kept exactly whatever they are.
  std::vector<double> stations = {0};
  for (std::size_t k = 1; k < matching.sections.size(); ++k) {
    const Curve& a = matching.sections[k - 1].result.curve;
    const Curve& b = matching.sections[k].result.curve;
    double mean = 0;
    for (int i = 0; i < kSteps; ++i) {
      const double s = a.domain().lower + a.domain().width() * (i + 0.5) / kSteps;
      const Point p = a.point(s);
      const Point q = b.point(s);
      mean += std::hypot(p[0] - q[0], p[1] - q[1], p[2] - q[2]) / kSteps;
    }
    const double moved = matching.sections[k - 1].result.certificate.deviation +
                         matching.sections[k].result.certificate.deviation;
    if (mean <= Precision::Confusion() + moved)
      throw Error(
          fmt::format("sections {} and {} lie on each other, so there is no surface between them", k, k + 1));
    stations.push_back(stations.back() + mean);
  }
  const double total = stations.back();
  for (double& station : stations) station /= total;
  return stations;
}

/// Each station but the second and the last but one is a knot, so the spline needs no end conditions.
std::vector<double> knots_across(std::span<const double> stations, int degree) {
  std::vector<double> knots(degree + 1, stations.front());
  if (stations.size() > 4) knots.insert(knots.end(), stations.begin() + 2, stations.end() - 2);
  knots.insert(knots.end(), degree + 1, stations.back());
  return knots;
}

/// Interpolates each column of poles in homogeneous coordinates, across the stations.
Handle(Geom_BSplineSurface) skin(Rows rows, std::span<const double> stations) {
  constexpr int kCubic = 3;  // The lowest degree that makes the skin C2.
  const int count = static_cast<int>(rows.size());
  const int degree = std::min(kCubic, count - 1);
  const int width = rows.front()->NbPoles();
  const bool rational = std::ranges::any_of(rows, [](const auto& row) { return row->IsRational(); });
  std::vector<double> values;
  for (const Handle(Geom_BSplineCurve) & row : rows) {
    for (int i = 1; i <= width; ++i) {
      const double weight = row->Weight(i) / row->Weight(1);
      values.insert(values.end(), {weight * row->Pole(i).X(), weight * row->Pole(i).Y(),
                                   weight * row->Pole(i).Z(), weight});
    }
  }
  const std::vector<double> knots = knots_across(stations, degree);
  NCollection_Array1<int> orders(1, count);
  orders.Init(0);
  int singular = 0;
  BSplCLib::Interpolate(degree, array_of(knots), array_of(stations), orders, 4 * width, values[0], singular);
  NCollection_Array2<gp_Pnt> poles(1, width, 1, count);
  NCollection_Array2<double> weights(1, width, 1, count);
  const double* value = values.data();
  for (int k = 1; k <= count; ++k) {
    for (int i = 1; i <= width; ++i, value += 4) {
      weights(i, k) = rational ? value[3] : 1;
      if (singular != 0 || !(weights(i, k) > 0))
        throw Error(
            "a smooth loft of these sections would have weights that are not positive; make it ruled, or "
            "refit them");
      poles(i, k) = gp_XYZ(value[0], value[1], value[2]) / weights(i, k);
    }
  }
  const auto [across, multiplicities] = distinct(knots);
  return new Geom_BSplineSurface(poles, weights, rows.front()->Knots(), array_of(across),
                                 rows.front()->Multiplicities(), array_of(multiplicities),
                                 rows.front()->Degree(), degree, rows.front()->IsPeriodic(), false);
}

TopoDS_Shape build(const Matching& matching, bool ruled) {
  const std::vector<double> stations = stations_of(matching);
  const bool periodic = matching.corners.size() == 2 &&
                        std::ranges::all_of(matching.sections, [](const MatchedSection& section) {
                          return section.result.curve.periodic();
                        });
  std::vector<TopoDS_Face> faces;
  for (std::size_t i = 1; i < matching.corners.size(); ++i) {
    std::vector<Handle(Geom_BSplineCurve)> rows;
    for (const MatchedSection& section : matching.sections) {
      rows.push_back(
          to_occt(periodic ? section.result.curve
                           : section.result.curve.segment({matching.corners[i - 1], matching.corners[i]})));
    }
    const std::size_t step = ruled ? 2 : rows.size();
    for (std::size_t k = 0; k + step <= rows.size(); ++k) {
      faces.push_back(BRepBuilderAPI_MakeFace(
          skin(Rows(rows).subspan(k, step), std::span(stations).subspan(k, step)), Precision::Confusion()));
    }
  }
  if (faces.size() == 1) return faces.front();
  // Neighbours share their border up to roundoff, so the tolerance need only clear the faces' own.
  BRepBuilderAPI_Sewing sewing(10 * Precision::Confusion());
  for (const TopoDS_Face& face : faces) sewing.Add(face);
  sewing.Perform();
  return sewing.SewedShape();
}

}  // namespace

TopoDS_Shape loft(const Matching& matching, bool ruled) {
  if (matching.sections.size() < 2) throw Error("a loft needs at least 2 sections");
  TopoDS_Shape shape;
  naming({"the loft", ""}, [&] { shape = build(matching, ruled); });
  return shape;
}

}  // namespace reparam::occt
