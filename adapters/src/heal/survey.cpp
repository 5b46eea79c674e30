#include "heal/survey.hpp"

#include <BRep_Tool.hxx>
#include <Message_ProgressScope.hxx>

#include "batch/parallel.hpp"
#include "heal/edges.hpp"
#include "reparam/occt/shapes.hpp"
#include "shapes/shape_cleaner.hpp"

namespace reparam::occt {

void survey_faults(const TopoDS_Shape& shape, const CleanOptions& options, const PartNames& parts,
                   const Message_ProgressRange& progress, Survey& survey) {
  Message_ProgressScope scope(progress, "Measuring faces", 2);
  Options core = options.curve;
  core.tolerance = tolerance_for(options, options.scale_tolerance ? diagonal_of(shape) : 0);
  const std::vector<NamedFace> faces = distinct_faces(shape, parts);
  std::vector<SurfaceSurvey> surfaces(faces.size());
  for_each_job(std::vector<double>(faces.size(), 1), options.threads, scope.Next(), [&](std::size_t i) {
    TopLoc_Location location;
    const Handle(Geom_Surface)& surface = BRep_Tool::Surface(faces[i].face, location);
    if (!surface.IsNull()) naming(faces[i].id, [&] { surfaces[i] = survey_surface(surface, core); });
    surfaces[i].id = faces[i].id;
  });
  std::ranges::copy_if(surfaces, std::back_inserter(survey.c0_faces),
                       [](const SurfaceSurvey& face) { return face.c0_knots > 0; });

  const DistinctEdges edges(shape, parts, [](const TopoDS_Edge&) { return true; });
  std::vector<std::optional<MeasuredGap>> gaps(edges.edges.size());
  for_each_job(std::vector<double>(gaps.size(), 1), options.threads, scope.Next(),
               [&](std::size_t i) { naming(edges.names[i], [&] { gaps[i] = edge_gap(edges.edges[i]); }); });
  for (std::size_t i = 0; i < gaps.size(); ++i) {
    const double declared = BRep_Tool::Tolerance(edges.edges[i].edge);
    if (gaps[i] && gaps[i]->gap > std::min(declared, core.tolerance))
      survey.gaps.push_back({edges.names[i], gaps[i]->gap, gaps[i]->proven, declared});
  }
}

Survey inspect(const TopoDS_Shape& shape, const CleanOptions& options,
               const Message_ProgressRange& progress) {
  Message_ProgressScope scope(progress, nullptr, 2);
  Survey survey = inspect_edges(shape, options, {}, scope.Next());
  survey_faults(shape, options, {}, scope.Next(), survey);
  return survey;
}

}  // namespace reparam::occt
