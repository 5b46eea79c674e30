#include "commands.hpp"

#include <BRepTest_Objects.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <DBRep.hxx>
#include <DDocStd.hxx>
#include <DrawTrSurf.hxx>
#include <Draw_ProgressIndicator.hxx>
#include <TDocStd_Document.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>
#include <algorithm>

#include "dictionary.hpp"
#include "reparam/occt/curves.hpp"
#include "reparam/occt/sections.hpp"
#include "reparam/occt/shapes.hpp"
#include "reparam/reparametrize.hpp"

namespace reparam::plugin {
namespace {

/// A DRAW variable, as whichever of these it is.
struct Variable {
  explicit Variable(std::string word) : name(std::move(word)) {
    const char* text = name.c_str();
    curve = DrawTrSurf::GetCurve(text);
    plane_curve = DrawTrSurf::GetCurve2d(text);
    shape = DBRep::Get(text, TopAbs_SHAPE, false);
    if (curve.IsNull() && plane_curve.IsNull() && shape.IsNull())
      throw Error(fmt::format("{} is not a curve or a shape", name));
  }

  [[nodiscard]] Curve spline() const {
    if (!shape.IsNull())
      throw Error(fmt::format("{} is a shape; mkcurve takes the curve out of an edge", name));
    return curve.IsNull() ? occt::to_curve_2d(plane_curve) : occt::to_curve(curve);
  }

  [[nodiscard]] Section section() const {
    if (!plane_curve.IsNull()) return {name, spline()};
    return curve.IsNull() ? occt::to_section(shape, name) : occt::to_section(curve, name);
  }

  std::string name;
  Handle(Geom_Curve) curve;
  Handle(Geom2d_Curve) plane_curve;
  TopoDS_Shape shape;
};

void store(const std::string& name, const Curve& curve, bool plane) {
  if (plane) {
    DrawTrSurf::Set(name.c_str(), Handle(Geom2d_Curve)(occt::to_occt_2d(curve)));
  } else {
    DrawTrSurf::Set(name.c_str(), Handle(Geom_Geometry)(occt::to_occt(curve)));
  }
}

Dictionary certified(const Certificate& found, const Curve& before, const Curve& after) {
  return Dictionary()
      .add("status", to_string(found.status))
      .add("reason", found.reason)
      .add("note", found.note)
      .add("deviation_bound", found.deviation)
      .add("speed_bound", found.speed_bound())
      .add("length", found.length.value)
      .add("poles_before", before.distinct_poles())
      .add("poles_after", after.distinct_poles());
}

Dictionary measured(const Curve& curve, const Inspection& found) {
  return Dictionary()
      .add("needs_cleaning", found.needs_cleaning ? 1 : 0)
      .add("p", found.p)
      .add("q", found.q)
      .add("J", found.j)
      .add("length", found.length.value)
      .add("degree", curve.degree())
      .add("poles", curve.distinct_poles())
      .add("c0_knots", found.c0_knots.size())
      .add("zero_speeds", found.zero_speeds.size());
}

occt::CleanOptions clean_options(Settings& settings) {
  occt::CleanOptions options = {.scale_tolerance = !settings.has("tolerance"),
                                .keep_tolerances = settings.flag("keep-tolerances"),
                                .threads = settings.count("threads", 0)};
  options.curve = settings.curve_options();
  settings.finish();
  return options;
}

Options curve_options(Settings& settings) {
  const Options options = settings.curve_options();
  settings.finish();
  return options;
}

template <class Model>
occt::ShapeResult cleaned(Call& call, const Model& model) {
  const Handle(Draw_ProgressIndicator) progress = new Draw_ProgressIndicator(call.interpreter, 1);
  occt::ShapeResult result = occt::clean(model, clean_options(call.settings), progress->Start());
  BRepTest_Objects::SetHistory(result.history);
  return result;
}

std::string summary_of(const occt::Report& report) {
  Dictionary summary;
  summary.add("curves", report.curves.size());
  for (const Status status : {Status::kImproved, Status::kUnchanged, Status::kPartial, Status::kSkipped}) {
    summary.add(std::string(to_string(status)).c_str(),
                std::ranges::count(report.curves, status,
                                   [](const auto& curve) { return curve.certificate.status; }));
  }
  double deviation = 0;
  double speed = 0;
  std::vector<std::string> missed;
  for (const occt::CurveReport& curve : report.curves) {
    deviation = std::max(deviation, curve.certificate.deviation);
    speed = std::max(speed, curve.certificate.speed_bound());
    if (!curve.certificate.reason.empty())
      missed.insert(missed.end(), {curve.id.name, curve.certificate.reason});
  }
  return summary.add("deviation_bound", deviation)
      .add("speed_bound", speed)
      .add("reasons", tcl_list(missed))
      .add("warnings", tcl_list(report.warnings))
      .text();
}

Handle(TDocStd_Document) document_named(const std::string& name) {
  Handle(TDocStd_Document) document;
  const char* text = name.c_str();
  return DDocStd::GetDocument(text, document, false) ? document : nullptr;
}

std::string changed(Call& call, const Variable& input, Result (*change)(const Curve&, const Options&)) {
  const Curve curve = input.spline();
  const Result result = change(curve, curve_options(call.settings));
  store(call.names[0], result.curve, input.curve.IsNull());
  return certified(result.certificate, curve, result.curve).text();
}

Point point_named(const std::string& name, int& dimension) {
  const char* text = name.c_str();
  gp_Pnt point;
  if (gp_Pnt2d flat; DrawTrSurf::GetPoint2d(text, flat)) return {flat.X(), flat.Y(), 0};
  dimension = 3;
  if (const TopoDS_Shape vertex = DBRep::Get(text, TopAbs_VERTEX, false); !vertex.IsNull()) {
    point = BRep_Tool::Pnt(TopoDS::Vertex(vertex));
  } else if (!DrawTrSurf::GetPoint(text, point)) {
    throw Error(fmt::format("{} is not a point or a vertex", name));
  }
  return {point.X(), point.Y(), point.Z()};
}

}  // namespace

std::string draw_clean(Call& call) {
  if (!document_named(call.names[1]).IsNull())
    throw Error(fmt::format("{} is a document, which reparam_cleandoc takes", call.names[1]));
  const Variable input(call.names[1]);
  if (input.shape.IsNull()) return changed(call, input, by_arc_length);
  const occt::ShapeResult result = cleaned(call, input.shape);
  DBRep::Set(call.names[0].c_str(), result.shape);
  return summary_of(result.report);
}

std::string draw_clean_document(Call& call) {
  const Handle(TDocStd_Document) document = document_named(call.names[0]);
  if (document.IsNull())
    throw Error(fmt::format("{} is not a document; ReadStep and ReadIges make one", call.names[0]));
  return summary_of(cleaned(call, document).report);
}

std::string draw_inspect(Call& call) {
  TopoDS_Shape shape;
  if (const Handle(TDocStd_Document) document = document_named(call.names[0]); !document.IsNull()) {
    if (!XCAFDoc_DocumentTool::CheckShapeTool(document->Main()))
      throw Error(fmt::format("{} is not an XCAF document", call.names[0]));
    TDF_LabelSequence roots;
    XCAFDoc_DocumentTool::ShapeTool(document->Main())->GetFreeShapes(roots);
    TopoDS_Compound all;
    BRep_Builder().MakeCompound(all);
    shape = all;
    for (const TDF_Label& root : roots) BRep_Builder().Add(shape, XCAFDoc_ShapeTool::GetShape(root));
  } else if (const Variable input(call.names[0]); input.shape.IsNull()) {
    const Curve curve = input.spline();
    return measured(curve, inspect(curve, curve_options(call.settings))).text();
  } else {
    shape = input.shape;
  }
  Dictionary edges;
  for (const occt::CurveSurvey& edge : occt::inspect(shape, clean_options(call.settings)).curves)
    edges.add(edge.id.name.c_str(), measured(edge.curve, edge.inspection).text());
  return edges.text();
}

std::string draw_remove_knots(Call& call) { return changed(call, Variable(call.names[1]), remove_knots); }

std::string draw_retime(Call& call) {
  const Variable input(call.names[1]);
  const Law law = call.settings.law();
  const Section section = input.section();
  Options options = curve_options(call.settings);
  options.tolerance -= section.slack;
  Retimed found = retime(section.curve, law, options);
  found.result.certificate.deviation += section.slack;
  store(call.names[0], found.result.curve, !input.plane_curve.IsNull());
  return certified(found.result.certificate, section.curve, found.result.curve)
      .add("law_deviation", found.law_deviation)
      .add("distance_error", found.distance_error)
      .add("stretch", found.stretch)
      .text();
}

std::string draw_fit(Call& call) {
  PointOptions options = call.settings.point_options();
  const bool poles = call.settings.flag("control-points");
  call.settings.finish();
  options.dimension = 2;
  std::vector<Point> points;
  for (const std::string& name : std::span(call.names).subspan(1))
    points.push_back(point_named(name, options.dimension));
  const PointFit found = (poles ? from_control_points : fit_points)(points, options);
  store(call.names[0], found.curve, options.dimension == 2);
  return Dictionary()
      .add("status", to_string(found.status))
      .add("reason", found.reason)
      .add("distance_bound", found.distance)
      .add("poles_after", found.curve.distinct_poles())
      .add("notes", tcl_list(found.notes))
      .text();
}

std::string draw_distance(Call& call) {
  const DistanceOptions options = call.settings.distance_options();
  call.settings.finish();
  const Distance found =
      distance(Variable(call.names[0]).section(), Variable(call.names[1]).section(), options);
  return Dictionary()
      .add("answer", to_string(found.answer))
      .add("lower", found.lower)
      .add("upper", found.upper)
      .add("reversed", found.reversed ? 1 : 0)
      .add("reason", found.reason)
      .text();
}

std::string draw_match(Call& call) {
  const std::optional<std::string> surface = call.settings.text("loft");
  const bool ruled = call.settings.flag("ruled");
  if (ruled && !surface) throw Error("-ruled needs -loft");
  const MatchOptions options = call.settings.match_options();
  call.settings.finish();
  std::vector<Section> sections;
  for (const std::string& name : std::span(call.names).subspan(1))
    sections.push_back(Variable(name).section());
  const Matching found = match(sections, options);
  if (surface) DBRep::Set(surface->c_str(), occt::loft(found, ruled));
  Dictionary each;
  for (std::size_t k = 0; k < sections.size(); ++k) {
    const std::string name = fmt::format("{}_{}", call.names[0], k + 1);
    const Result& result = found.sections[k].result;
    store(name, result.curve, false);
    each.add(name.c_str(), certified(result.certificate, sections[k].curve, result.curve).text());
  }
  return Dictionary()
      .add("sections", each.text())
      .add("mismatch", found.mismatch)
      .add("longest_ruling", found.longest_ruling)
      .add("warnings", tcl_list(found.warnings))
      .text();
}

}  // namespace reparam::plugin
