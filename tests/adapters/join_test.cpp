#include <gtest/gtest.h>

#include <BRepAdaptor_CompCurve.hxx>
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakePolygon.hxx>
#include <BRepPrimAPI_MakePrism.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <TopExp.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>
#include <cmath>
#include <gp_Ax1.hxx>
#include <numbers>

#include "geometry/transform.hpp"
#include "join/merges.hpp"
#include "reparam/join.hpp"
#include "reparam/occt/shapes.hpp"
#include "shapes/topology.hpp"
#include "verify/distances.hpp"

namespace reparam::occt {
namespace {

constexpr int kSides = 40;
const CleanOptions kJoin = {.curve = {.tolerance = 0.05}, .join = true};

gp_Pnt on_arc(int i) { return {50 * std::cos(0.05 * i), 50 * std::sin(0.05 * i), 0}; }

TopoDS_Wire arc_polygon() {
  BRepBuilderAPI_MakePolygon polygon;
  for (int i = 0; i <= kSides; ++i) polygon.Add(on_arc(i));
  return polygon.Wire();
}

TopoDS_Compound compound(const std::vector<TopoDS_Shape>& shapes) {
  TopoDS_Compound all;
  BRep_Builder().MakeCompound(all);
  for (const TopoDS_Shape& shape : shapes) BRep_Builder().Add(all, shape);
  return all;
}

TopLoc_Location turned(double angle) {
  gp_Trsf turn;
  turn.SetRotation(gp_Ax1({3, 4, 5}, {1, 2, 3}), angle);
  return {turn};
}

/// The number of edges of the joined shape, which has to be valid and lie along the input.
std::size_t edges_after(const TopoDS_Shape& shape) {
  const TopoDS_Shape after = clean(shape, kJoin).shape;
  EXPECT_TRUE(is_valid(after));
  const Distances found = edge_distances(shape, after, kJoin.curve.tolerance, 1, true);
  EXPECT_EQ(found.unpaired, 0);
  EXPECT_LE(found.largest, kJoin.curve.tolerance);
  return all_of(after, TopAbs_EDGE).size();
}

TEST(JoinEdges, AWireKeepsItsEndsAndTheHistoryLeadsToTheNewEdge) {
  const TopoDS_Shape wire = arc_polygon().Moved(turned(1));
  const ShapeResult result = clean(wire, kJoin);
  const std::vector<TopoDS_Shape> edges = all_of(result.shape, TopAbs_EDGE);
  ASSERT_EQ(edges.size(), 1U);
  EXPECT_EQ(result.shape.ShapeType(), TopAbs_WIRE);
  ASSERT_EQ(result.report.curves.size(), 1U);
  EXPECT_EQ(result.report.curves[0].joined, std::size_t{kSides});
  for (const TopoDS_Shape& edge : all_of(wire, TopAbs_EDGE)) {
    ASSERT_EQ(result.history->Modified(edge).Size(), 1);
    EXPECT_TRUE(result.history->Modified(edge).First().IsSame(edges[0]));
  }
  const std::vector<TopoDS_Shape> vertices = all_of(wire, TopAbs_VERTEX);
  EXPECT_TRUE(TopExp::FirstVertex(TopoDS::Edge(edges[0]), true).IsSame(vertices.front()));
  EXPECT_TRUE(TopExp::LastVertex(TopoDS::Edge(edges[0]), true).IsSame(vertices.back()));
  EXPECT_TRUE(result.history->IsRemoved(vertices[1]));
  EXPECT_EQ(all_of(wire, TopAbs_EDGE).size(), std::size_t{kSides});
}

TEST(JoinEdges, LooseEdgesJoinInAnyOrderDirectionAndPlace) {
  std::vector<TopoDS_Shape> edges;
  for (int k = 0; k < kSides; ++k) {
    const int i = (7 * k + 11) % kSides;
    const TopLoc_Location place = turned(0.1 * k + 0.1);
    const auto own = [&](int j) { return on_arc(j).Transformed(place.Inverted().Transformation()); };
    const TopoDS_Edge edge = k % 3 == 0 ? BRepBuilderAPI_MakeEdge(own(i + 1), own(i))
                                        : BRepBuilderAPI_MakeEdge(own(i), own(i + 1));
    edges.push_back(edge.Oriented(k % 2 == 0 ? TopAbs_REVERSED : TopAbs_FORWARD).Moved(place));
  }
  EXPECT_EQ(edges_after(compound(edges)), 1U);
  const ShapeResult result = clean(compound(edges), kJoin);
  for (const TopoDS_Shape& edge : edges)
    EXPECT_TRUE(result.history->Modified(edge).First().IsSame(all_of(result.shape, TopAbs_EDGE).front()));
}

TEST(JoinEdges, AWireOfReversedEdgesKeepsItsDirection) {
  TopoDS_Wire wire;
  BRep_Builder().MakeWire(wire);
  for (const TopoDS_Shape& edge : all_of(arc_polygon(), TopAbs_EDGE))
    BRep_Builder().Add(wire, edge.Reversed());
  const BRepAdaptor_CompCurve after(TopoDS::Wire(clean(wire, kJoin).shape));
  EXPECT_LE(after.Value(after.FirstParameter()).Distance(on_arc(kSides)), 1e-9);
}

TEST(JoinEdges, ARingStartsAtItsVertex) {
  constexpr int kCorners = 90;
  BRepBuilderAPI_MakePolygon polygon;
  for (int i = 0; i < kCorners; ++i) {
    const double angle = 2 * std::numbers::pi * i / kCorners;
    polygon.Add(gp_Pnt(50 * std::cos(angle), 50 * std::sin(angle), 0));
  }
  polygon.Close();
  EXPECT_EQ(edges_after(polygon.Wire()), 1U);
}

TEST(JoinEdges, WhatOthersDependOnStays) {
  const TopoDS_Wire wire = arc_polygon();
  EXPECT_EQ(edges_after(compound({wire, wire.Moved(turned(1))})), 2U);
  EXPECT_EQ(edges_after(compound({wire, all_of(wire, TopAbs_VERTEX)[20]})), 2U);
  EXPECT_EQ(edges_after(compound({wire, all_of(wire, TopAbs_EDGE)[20]})), 3U);
  std::vector<TopoDS_Shape> branched = all_of(wire, TopAbs_EDGE);
  branched.push_back(BRepBuilderAPI_MakeEdge(on_arc(20), gp_Pnt()));
  EXPECT_EQ(edges_after(compound(branched)), 3U);
  const TopoDS_Shape wall = compound({wire, BRepPrimAPI_MakePrism(wire, gp_Vec(0, 0, 5)).Shape()});
  const ShapeResult result = clean(wall, kJoin);
  EXPECT_TRUE(result.shape.IsSame(wall));
  ASSERT_EQ(result.report.warnings.size(), 1U);
  EXPECT_TRUE(result.report.warnings[0].starts_with("nothing was joined"));
}

TEST(JoinEdges, TheCheckFindsNoMoreThanIsProven) {
  const TopoDS_Wire wire = arc_polygon();
  for (const double tolerance : {0.05, 0.2, 1.0}) {
    const ShapeResult result = clean(wire, {.curve = {.tolerance = tolerance}, .join = true});
    EXPECT_LE(edge_distances(wire, result.shape, tolerance, 1, true).largest,
              result.report.curves.front().certificate.deviation);
  }
}

TEST(JoinEdges, TheCheckNoticesAMissingOrMovedPart) {
  const TopoDS_Wire wire = arc_polygon();
  std::vector<TopoDS_Shape> fewer = all_of(wire, TopAbs_EDGE);
  fewer.pop_back();
  for (const TopoDS_Shape& wrong :
       {clean(compound(fewer), kJoin).shape, clean(wire, kJoin).shape.Moved(turned(0.01))}) {
    const Distances found = edge_distances(wire, wrong, 0.05, 1, true);
    EXPECT_TRUE(found.unpaired > 0 || found.largest > 0.05);
  }
}

/// The certificate of curves that are joined into one, each of which is `slack` from a real one.
Certificate merged(const std::vector<Curve>& curves, double slack) {
  JoinGroup group;
  for (const Curve& curve : curves) {
    group.curves.push_back({.id = {}, .spline = curve, .slack = slack});
    group.ends.push_back({CurveEnd{to_pnt(curve.poles().front())}, CurveEnd{to_pnt(curve.poles().back())}});
  }
  return merge_chains(std::span(&group, 1), kJoin, kJoin.curve.tolerance, {}).merges.at(0).report.certificate;
}

/// Two lines in a row along x, each of length 10.
std::vector<Curve> two_lines(double y) {
  const auto from = [y](double x) { return Curve({3, 1, {0, 0, 1, 1}, {{x, y, 0}, {x + 10, y, 0}}}); };
  return {from(0), from(10)};
}

TEST(JoinTerms, TheSlackOfTheCurves) {
  constexpr double kSlack = 1e-3;
  const Certificate found = merged(two_lines(0), kSlack);
  EXPECT_GE(found.deviation, kSlack);
  // Each real line may be longer by the slack at both of its ends.
  EXPECT_GE(found.length.value + found.length.error, 20 + 4 * kSlack);
}

// The bound of `join` is for the curves as they are given, after their placement has rounded them.
TEST(JoinTerms, TheRoundoffOfPlacingACurve) {
  constexpr double kOwn = 0.1;
  constexpr double kShift = 1e9;
  const std::vector<Curve> placed = two_lines(kShift + kOwn);
  const double rounding = std::abs(placed[0].poles()[0][1] - kShift - kOwn);
  ASSERT_GT(rounding, 1e-8);
  EXPECT_GE(merged(placed, 0).deviation,
            join(placed, kJoin.curve).stretches.at(0).result.certificate.deviation + rounding);
}

// The new edge takes the location of the first, and so its poles are rounded where that edge's own lie.
TEST(JoinTerms, TheRoundoffOfALocationFromFarAway) {
  constexpr double kShift = 1e9;
  constexpr double kEnd = 20.1;
  gp_Trsf back;
  back.SetTranslation(gp_Vec(-kShift, 0, 0));
  const TopoDS_Edge far = BRepBuilderAPI_MakeEdge(gp_Pnt(kShift, 0, 0), gp_Pnt(kShift + 10, 0, 0));
  const TopoDS_Edge near = BRepBuilderAPI_MakeEdge(gp_Pnt(10, 0, 0), gp_Pnt(kEnd, 0, 0));
  const ShapeResult result = clean(compound({far.Moved(back), near}), kJoin);
  const std::vector<TopoDS_Shape> edges = all_of(result.shape, TopAbs_EDGE);
  ASSERT_EQ(edges.size(), 1U);
  Interval range;
  const Handle(Geom_Curve) curve = BRep_Tool::Curve(TopoDS::Edge(edges[0]), range.lower, range.upper);
  const double moved = std::abs(curve->Value(range.upper).X() - kEnd);
  ASSERT_GT(moved, 1e-8);
  EXPECT_LE(moved, result.report.curves.at(0).certificate.deviation);
}

}  // namespace
}  // namespace reparam::occt
