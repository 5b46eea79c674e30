// Small shapes for the adapters' tests, and OCCT's view of them.
#pragma once

#include <Geom_BSplineCurve.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Shape.hxx>
#include <string>
#include <vector>

namespace support {

/// A cubic in z = 0 whose speed varies fourfold.
Handle(Geom_BSplineCurve) uneven_spline();

/// The solid that is extruded from that curve and its chord.
TopoDS_Shape prism();

/// The solid that the curve sweeps about an axis beside it. Its seam is the curve, with two pcurves.
TopoDS_Shape vase();

/// The solid lofted through four circles. Its side is one rational surface, with an uneven seam.
TopoDS_Shape bottle();

std::vector<TopoDS_Shape> parts_of(const TopoDS_Shape& shape, TopAbs_ShapeEnum type);
std::vector<TopoDS_Edge> spline_edges(const TopoDS_Shape& shape);

/// The largest sampled departure of a spline edge's speed from its mean.
double unevenness(const TopoDS_Shape& shape);

/// The largest sampled distance between an edge's curve and a pcurve at equal parameters, over the edge's
/// tolerance.
double gap_ratio(const TopoDS_Shape& shape);

/// How many faults OCCT's Boolean check finds in all its modes, or only of self-intersection.
int faults_of(const TopoDS_Shape& shape, bool only_crossings = false);

/// A BREP file in tests/data.
TopoDS_Shape stored_shape(const std::string& name);

bool valid(const TopoDS_Shape& shape);
std::string text_of(const TopoDS_Shape& shape);

}  // namespace support
