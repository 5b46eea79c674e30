// `heal` on a face or a solid whose wall is a spline surface, an extrusion or a revolution, with C0 knots.
#include "reparam/occt/heal.hpp"

#include <BRepBuilderAPI_Copy.hxx>
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <BRepBuilderAPI_NurbsConvert.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRepPrimAPI_MakePrism.hxx>
#include <BRepPrimAPI_MakeRevol.hxx>
#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Precision.hxx>
#include <ShapeFix_ShapeTolerance.hxx>
#include <TopExp.hxx>
#include <TopTools_IndexedMapOfShape.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>
#include <functional>
#include <numbers>
#include <optional>

#include "profiles.hpp"
#include "reparam/occt/curves.hpp"
#include "reparam/occt/surfaces.hpp"
#include "targets.hpp"

namespace reparam::fuzz {
namespace {

struct Body {
  TopoDS_Shape shape;
  /// How far a point is from the wall, along x or the radius.
  std::function<double(const gp_Pnt&)> off_wall;
};

/// As neither slope of a wall exceeds 1, `off_wall` is at most this many times the distance.
constexpr double kSlant = std::numbers::sqrt3;

/// Between the profile and a line beside the z axis, or on it.
TopoDS_Shape face_beside(const Curve& profile, double x) {
  const Point& start = profile.poles().front();
  const Point& end = profile.poles().back();
  const std::array<gp_Pnt, 4> corners = {
      gp_Pnt(end[0], 0, end[2]), {x, 0, end[2]}, {x, 0, start[2]}, {start[0], 0, start[2]}};
  BRepBuilderAPI_MakeWire wire(BRepBuilderAPI_MakeEdge(occt::to_occt(profile)).Edge());
  for (int i = 0; i < 3; ++i) wire.Add(BRepBuilderAPI_MakeEdge(corners[i], corners[i + 1]).Edge());
  return BRepBuilderAPI_MakeFace(wire.Wire(), true).Shape();
}

Body plain_body(Choices& choose) {
  const int kind = choose.whole(0, 2);
  const bool solid = choose.one_in(2);
  const Curve profile = kinked_profile(choose);
  if (kind == 0) {
    const Curve across = kinked_profile(choose);
    const TopoDS_Shape face =
        BRepBuilderAPI_MakeFace(occt::to_occt(translational_surface(profile, across)), Precision::Confusion())
            .Shape();
    return {solid ? BRepPrimAPI_MakePrism(face, gp_Vec(3, 0, 0)).Shape() : face, [=](const gp_Pnt& at) {
              return std::abs(at.X() - x_at(profile, at.Z()) - x_at(across, at.Y()));
            }};
  }
  const TopoDS_Shape swept = solid ? face_beside(profile, choose.whole(0, 1))
                                   : BRepBuilderAPI_MakeEdge(occt::to_occt(profile)).Shape();
  if (kind == 1) {
    return {BRepPrimAPI_MakePrism(swept, gp_Vec(0, choose.between(1, 10), 0)).Shape(),
            [=](const gp_Pnt& at) { return std::abs(at.X() - x_at(profile, at.Z())); }};
  }
  const double angle = choose.one_in(2) ? 2 * std::numbers::pi : choose.between(0.2, 6);
  return {BRepPrimAPI_MakeRevol(swept, gp::OZ(), angle).Shape(),
          [=](const gp_Pnt& at) { return std::abs(std::hypot(at.X(), at.Y()) - x_at(profile, at.Z())); }};
}

/// Perhaps as a translator leaves it: all in NURBS, whose pcurves are out of step, or with inflated
/// tolerances. None if OCCT cannot make it valid.
std::optional<Body> valid_body(Choices& choose) try {
  const bool nurbs = choose.one_in(4);
  const double tolerance = choose.one_in(4) ? choose.power_of_ten(-6, -2) : 0;
  Body body = plain_body(choose);
  if (nurbs) body.shape = BRepBuilderAPI_NurbsConvert(body.shape).Shape();
  if (tolerance > 0) ShapeFix_ShapeTolerance().LimitTolerance(body.shape, tolerance);
  return BRepCheck_Analyzer(body.shape).IsValid() ? std::optional(body) : std::nullopt;
} catch (const Standard_Failure&) {
  return {};
}

TopTools_IndexedMapOfShape sub_shapes(const TopoDS_Shape& shape, TopAbs_ShapeEnum type) {
  TopTools_IndexedMapOfShape found;
  TopExp::MapShapes(shape, type, found);
  return found;
}

/// The largest `off_wall` on a grid inside the face's box in (u, v).
double off_wall(const Body& body, const TopoDS_Shape& face) {
  constexpr int kSteps = 5;  // Each way: more than a profile has spans.
  const Handle(Geom_Surface) surface = BRep_Tool::Surface(TopoDS::Face(face));
  Interval u;
  Interval v;
  BRepTools::UVBounds(TopoDS::Face(face), u.lower, u.upper, v.lower, v.upper);
  double worst = 0;
  for (int i = 0; i < kSteps; ++i) {
    for (int j = 0; j < kSteps; ++j) {
      const gp_Pnt point =
          surface->Value(u.lower + u.width() * (i + 0.5) / kSteps, v.lower + v.width() * (j + 0.5) / kSteps);
      worst = std::max(worst, body.off_wall(point));
    }
  }
  return worst;
}

void check_bounds(const Body& body, const occt::ShapeResult& result, double tolerance) {
  double bound = 0;
  for (const occt::SurfaceReport& surface : result.report.surfaces) {
    require_within(surface.deviation, tolerance, "a surface keeps the tolerance");
    bound = std::max(bound, surface.deviation);
  }
  for (const occt::CurveReport& curve : result.report.curves)
    require_within(curve.certificate.deviation, tolerance, "a curve keeps the tolerance");
  const TopTools_IndexedMapOfShape before = sub_shapes(body.shape, TopAbs_FACE);
  const TopTools_IndexedMapOfShape after = sub_shapes(result.shape, TopAbs_FACE);
  for (int i = 1; i <= before.Extent(); ++i) {
    const TopTools_ListOfShape& pieces = result.history->Modified(before(i));
    require(!pieces.IsEmpty() || after.Contains(before(i)), "the history has each face that was replaced");
    const bool is_wall = off_wall(body, before(i)) <= kRoundoff;
    for (const TopoDS_Shape& piece : pieces) {
      require(after.Contains(piece), "the history leads into the result");
      if (is_wall)
        require_within(off_wall(body, piece), kSlant * bound + 2 * kRoundoff, "a surface keeps its bound");
    }
  }
}

void check_topology(const TopoDS_Shape& input, const occt::ShapeResult& result, bool split) {
  const auto gained = [&](TopAbs_ShapeEnum type) {
    return sub_shapes(result.shape, type).Extent() - sub_shapes(input, type).Extent();
  };
  require(BRepCheck_Analyzer(result.shape).IsValid(), "a valid body stays valid");
  require(gained(TopAbs_SOLID) == 0, "a solid stays one");
  require(gained(TopAbs_FACE) == static_cast<int>(result.report.new_faces),
          "the report counts the new faces");
  require(split || (gained(TopAbs_FACE) == 0 && gained(TopAbs_EDGE) == 0 && gained(TopAbs_VERTEX) == 0),
          "only splitting changes the topology");
}

void check_second_pass(const occt::Report& again) {
  for (const occt::SurfaceReport& surface : again.surfaces)
    require(surface.status == Status::kUnchanged || surface.status == Status::kSkipped,
            "a second pass changes no surface");
  for (const occt::CurveReport& curve : again.curves)
    require(!curve.certificate.changed(), "a second pass changes no curve");
  require(again.new_faces == 0 && again.new_edges == 0, "a second pass splits nothing");
}

/// Takes a solid apart, and has it sewn, made analytic and judged.
void check_recovery(const TopoDS_Shape& solid, occt::CleanOptions options) {
  options.sew = options.analytic = options.diagnose = true;
  TopoDS_Compound loose;
  BRep_Builder().MakeCompound(loose);
  const TopTools_IndexedMapOfShape faces = sub_shapes(solid, TopAbs_FACE);
  for (int i = 1; i <= faces.Extent(); ++i) BRep_Builder().Add(loose, BRepBuilderAPI_Copy(faces(i)));
  const occt::ShapeResult result = occt::heal(loose, options);
  for (const occt::FormReport& form : result.report.forms)
    require_within(form.deviation, options.curve.tolerance, "a form keeps the tolerance");
  require(BRepCheck_Analyzer(result.shape).IsValid(), "valid faces are sewn into valid bodies");
  require(sub_shapes(result.shape, TopAbs_FACE).Extent() >= faces.Extent(), "sewing loses no face");
  require(
      sub_shapes(result.shape, TopAbs_SOLID).Extent() == 1 || !result.report.sewing.value().openings.empty(),
      "the faces of a solid make one, or the report says where they are open");
}

}  // namespace

void heal_shape(const std::string& bytes) {
  Choices choose(bytes);
  const occt::CleanOptions options = {
      .curve = {.tolerance = choose.power_of_ten(-4, -2), .simplify = choose.one_in(8)},
      .threads = 1,
      .split_creases = choose.one_in(2)};
  const std::optional<Body> body = valid_body(choose);
  if (!body) return;
  const auto heal_and_check = [&] {
    if (body->shape.ShapeType() == TopAbs_SOLID && choose.one_in(3))
      return check_recovery(body->shape, options);
    const occt::ShapeResult result = occt::heal(body->shape, options);
    check_topology(body->shape, result, options.split_creases);
    check_bounds(*body, result, options.curve.tolerance);
    // To simplify spends the tolerance anew in each pass.
    if (!options.curve.simplify) check_second_pass(occt::heal(result.shape, options).report);
  };
  require(accepted(heal_and_check), "a valid body is not refused");
}

}  // namespace reparam::fuzz
