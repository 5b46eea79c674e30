// Finds what `clean` and `heal` would change in a shape.
#include <BRep_Tool.hxx>
#include <Message_ProgressScope.hxx>
#include <algorithm>

#include "batch/parallel.hpp"
#include "gap/sampler.hpp"
#include "models/diagnosis.hpp"
#include "shapes/shape_source.hpp"
#include "shapes/topology.hpp"
#include "steps/steps.hpp"

namespace reparam::occt {

namespace {

/// A bound has some slack, and an importer leaves a true tolerance next to none. So a sample has to show that
/// a tolerance is false.
std::optional<Gap> gap_of(Edge& edge) {
  const std::optional<Gap> bound = edge.widest_gap();
  const double declared = edge.source().declared_gap;
  if (!bound || bound->width <= declared) return bound;
  double peak = 0;
  for (const FaceRepair& side : edge.faces()) {
    if (!side.face.bare()) peak = std::max(peak, GapSampler(edge.repair.curve.curve, side.face).peak());
  }
  return peak > declared ? *bound : Gap{peak, false};
}

}  // namespace

Survey inspect_edges(const TopoDS_Shape& shape, const CleanOptions& options, const Provenance& provenance,
                     const Message_ProgressRange& progress) {
  return inspect_speeds(ShapeSource(shape, options, provenance, Scope::kSplines).inventory, options,
                        progress);
}

void survey_faults(const TopoDS_Shape& shape, const CleanOptions& options, const PartNames& parts,
                   const Message_ProgressRange& progress, Survey& survey) {
  Message_ProgressScope scope(progress, "Measuring faces", 2);
  ShapeSource source(shape, options, {parts}, Scope::kAll);
  const Workpiece work(source, options);
  Options core = options.curve;
  core.tolerance = work.tolerance;
  const std::vector<NamedFace>& faces = source.faces;
  std::vector<SurfaceSurvey> surfaces(faces.size());
  for_each_job(std::vector<double>(faces.size(), 1), options.threads, scope.Next(), [&](std::size_t i) {
    TopLoc_Location location;
    const Handle(Geom_Surface)& surface = BRep_Tool::Surface(faces[i].face, location);
    if (!surface.IsNull()) naming(faces[i].id, [&] { surfaces[i] = survey_surface(surface, core); });
    surfaces[i].id = faces[i].id;
  });
  std::ranges::copy_if(surfaces, std::back_inserter(survey.c0_faces),
                       [](const SurfaceSurvey& face) { return face.c0_knots > 0; });

  const std::vector<SourceCurve>& curves = source.inventory.curves;
  std::vector<std::optional<Gap>> gaps(curves.size());
  for_each_job(std::vector<double>(gaps.size(), 1), options.threads, scope.Next(), [&](std::size_t i) {
    Edge edge(work, i);
    if (has_curve(source.edges.edges[i].edge)) naming(curves[i].id, [&] { gaps[i] = gap_of(edge); });
  });
  for (std::size_t i = 0; i < gaps.size(); ++i) {
    if (gaps[i] && gaps[i]->width > std::min(curves[i].declared_gap, core.tolerance))
      survey.gaps.push_back({curves[i].id, gaps[i]->width, gaps[i]->proven, curves[i].declared_gap});
  }
}

Survey inspect(const TopoDS_Shape& shape, const CleanOptions& options,
               const Message_ProgressRange& progress) {
  Message_ProgressScope scope(progress, nullptr, options.diagnose ? 6 : 2);
  Survey survey = inspect_edges(shape, options, {}, scope.Next());
  survey_faults(shape, options, {}, scope.Next(), survey);
  if (options.diagnose)
    survey.diagnosis = diagnose(shape, options, {}, prospects_of(shape, options), scope.Next(4));
  return survey;
}

}  // namespace reparam::occt
