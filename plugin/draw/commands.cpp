#include "commands.hpp"

#include <fmt/core.h>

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
#include <sstream>

#include <NCollection_Sequence.hxx>
#include <TDF_Label.hxx>
#include "option_table.hpp"
#include "reparam/occt/curves.hpp"
#include "reparam/occt/heal.hpp"
#include "reparam/occt/sections.hpp"
#include "reparam/occt/shapes.hpp"
#include "reparam/reparametrize.hpp"
#include "report_keys.hpp"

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

occt::CleanOptions clean_options(Settings& settings) {
  const occt::CleanOptions options = settings.read(option::add_model_options<occt::CleanOptions>);
  settings.finish();
  return options;
}

Options curve_options(Settings& settings) {
  const Options options = settings.curve_options();
  settings.finish();
  return options;
}

template <class Model>
using Change = occt::ShapeResult (*)(const Model&, const occt::CleanOptions&, const Message_ProgressRange&);

template <class Model>
occt::ShapeResult changed_model(Call& call, const Model& model, Change<std::type_identity_t<Model>> change) {
  const Handle(Draw_ProgressIndicator) progress = new Draw_ProgressIndicator(call.interpreter, 1);
  occt::CleanOptions options = clean_options(call.settings);
  options.diagnose = true;
  occt::ShapeResult result = change(model, options, progress->Start());
  BRepTest_Objects::SetHistory(result.history);
  return result;
}

Handle(TDocStd_Document) document_named(const std::string& name) {
  Handle(TDocStd_Document) document;
  const char* text = name.c_str();
  return DDocStd::GetDocument(text, document, false) ? document : nullptr;
}

Handle(TDocStd_Document) required_document(const std::string& name) {
  Handle(TDocStd_Document) document = document_named(name);
  if (document.IsNull())
    throw Error(fmt::format("{} is not a document; ReadStep and ReadIges make one", name));
  return document;
}

Record changed(Call& call, const Variable& input, Result (*change)(const Curve&, const Options&)) {
  const Curve curve = input.spline();
  const Result result = change(curve, curve_options(call.settings));
  store(call.names[0], result.curve, input.curve.IsNull());
  return keys_of(curve, result);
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

Record draw_clean(Call& call) {
  if (!document_named(call.names[1]).IsNull())
    throw Error(fmt::format("{} is a document, which reparam_cleandoc takes", call.names[1]));
  const Variable input(call.names[1]);
  if (input.shape.IsNull()) return changed(call, input, by_arc_length);
  const occt::ShapeResult result = changed_model(call, input.shape, occt::clean);
  DBRep::Set(call.names[0].c_str(), result.shape);
  return totals_of(result.report);
}

Record draw_heal(Call& call) {
  if (!document_named(call.names[1]).IsNull())
    throw Error(fmt::format("{} is a document, which reparam_healdoc takes", call.names[1]));
  const Variable input(call.names[1]);
  if (input.shape.IsNull()) throw Error(fmt::format("{} is not a shape", call.names[1]));
  const occt::ShapeResult result = changed_model(call, input.shape, occt::heal);
  DBRep::Set(call.names[0].c_str(), result.shape);
  return totals_of(result.report);
}

Record draw_clean_document(Call& call) {
  return totals_of(changed_model(call, required_document(call.names[0]), occt::clean).report);
}

Record draw_heal_document(Call& call) {
  return totals_of(changed_model(call, required_document(call.names[0]), occt::heal).report);
}

Record draw_inspect(Call& call) {
  TopoDS_Shape shape;
  if (const Handle(TDocStd_Document) document = document_named(call.names[0]); !document.IsNull()) {
    if (!XCAFDoc_DocumentTool::CheckShapeTool(document->Main()))
      throw Error(fmt::format("{} is not an XCAF document", call.names[0]));
    NCollection_Sequence<TDF_Label> roots;
    XCAFDoc_DocumentTool::ShapeTool(document->Main())->GetFreeShapes(roots);
    TopoDS_Compound all;
    BRep_Builder().MakeCompound(all);
    shape = all;
    for (const TDF_Label& root : roots) BRep_Builder().Add(shape, XCAFDoc_ShapeTool::GetShape(root));
  } else if (const Variable input(call.names[0]); input.shape.IsNull()) {
    const Curve curve = input.spline();
    return keys_of(curve, inspect(curve, curve_options(call.settings)));
  } else {
    shape = input.shape;
  }
  Record edges;
  for (const occt::CurveSurvey& edge : occt::inspect(shape, clean_options(call.settings)).curves)
    edges.append(edge.id.name, keys_of(edge.curve, edge.inspection));
  return edges;
}

Record draw_remove_knots(Call& call) { return changed(call, Variable(call.names[1]), remove_knots); }

Record draw_retime(Call& call) {
  const Variable input(call.names[1]);
  const Law law = call.settings.law();
  const Section section = input.section();
  if (!section.holes.empty())
    throw Error(fmt::format("{} is a face with holes, not one curve", section.name));
  Options options = curve_options(call.settings);
  options.tolerance -= section.slack;
  Retimed found = retime(section.curve, law, options);
  found.result.certificate.deviation += section.slack;
  store(call.names[0], found.result.curve, !input.plane_curve.IsNull());
  return keys_of(section.curve, found.result).update(keys_of(found));
}

Record draw_fit(Call& call) {
  FitOptions options = call.settings.point_options();
  call.settings.finish();
  options.dimension = 2;
  std::vector<Point> points;
  for (const std::string& name : std::span(call.names).subspan(1))
    points.push_back(point_named(name, options.dimension));
  const PointFit found = options.fit(points);
  store(call.names[0], found.curve, options.dimension == 2);
  return keys_of(found, points.size());
}

Record draw_distance(Call& call) {
  const DistanceOptions options = call.settings.distance_options();
  call.settings.finish();
  return keys_of(distance(Variable(call.names[0]).section(), Variable(call.names[1]).section(), options));
}

Record draw_match(Call& call) {
  LoftOptions asked = call.settings.read(option::add_loft_options<LoftOptions>);
  const MatchOptions options = call.settings.match_options();
  call.settings.finish();
  std::vector<Section> sections;
  for (const std::string& name : std::span(call.names).subspan(1))
    sections.push_back(Variable(name).section());
  std::istringstream guides(asked.guide_source);
  for (std::string name; guides >> name;) asked.guides.push_back(Variable(name).section());
  Record each;
  const auto store_all = [&](const Matching& matching, const std::vector<std::string>& names) {
    for (std::size_t k = 0; k < names.size(); ++k) {
      const MatchedSection& section = matching.sections[k];
      const auto input = std::ranges::find(sections, names[k], &Section::name);
      const std::string name = fmt::format("{}_{}", call.names[0], each.fields().size() + 1);
      store(name, section.result.curve, false);
      each.append(name, keys_of(input != sections.end() ? input->curve : section.aligned, section.result)
                            .update(keys_of(section)));
    }
  };
  Record whole;
  if (asked.target.empty()) {
    const Matching found = match(sections, options);
    store_all(found, {call.names.begin() + 1, call.names.end()});
    whole = keys_of(found);
  } else {
    const Loft found = loft(sections, options, asked);
    DBRep::Set(asked.target.c_str(), occt::to_shape(found));
    for (const Wall& wall : found.walls) store_all(wall.matching, wall.names);
    whole = keys_of(found);
  }
  return Record().set("sections", std::move(each)).update(std::move(whole));
}

}  // namespace reparam::plugin
