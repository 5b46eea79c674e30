// Measures B-spline edges by dense sampling, which can refute a bound but not prove one.
#pragma once

#include <Geom_BSplineCurve.hxx>
#include <TopoDS_Shape.hxx>
#include <vector>

namespace checker {

/// An edge is uneven if its speed is anywhere further off its mean than this share: reparam's default.
inline constexpr double kSpeedTolerance = 0.01;

/// The part of a B-spline curve that an edge uses.
struct SplineEdge {
  Handle(Geom_BSplineCurve) curve;
  double first;
  double last;
  TopLoc_Location place;  ///< Of the curve, in the edge's first instance.
};

/// One for each distinct B-spline edge, however often it is instanced. With `conics_too`, lines and conics
/// come as B-splines of the same shape.
std::vector<SplineEdge> spline_edges(const TopoDS_Shape& shape, bool conics_too = false);

struct Speed {
  double length = 0;
  double deviation = 0;  ///< The largest |speed / mean speed - 1|.
};

Speed sampled_speed(const SplineEdge& edge);

/// That part as a curve of its own. Null if OCCT cannot cut it out.
Handle(Geom_BSplineCurve) segment_of(const SplineEdge& edge);

/// Whether OCCT's algorithms see a C0 knot inside it.
bool has_c0_knot(const SplineEdge& edge);

/// The two-sided Hausdorff distance of the curves, at samples. Their places do not count.
double sampled_distance(const SplineEdge& a, const SplineEdge& b);

}  // namespace checker
