#include "verify/imported_part.hpp"

#include <BRep_Tool.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <algorithm>
#include <unordered_set>

#include "batch/naming.hpp"
#include "batch/parallel.hpp"
#include "gap/sampler.hpp"
#include "shapes/topology.hpp"

namespace reparam::occt {
namespace {

struct MeasuredFace {
  ImportedPart* part;
  std::size_t body;
  TopoDS_Face face;
  std::vector<std::pair<TopoDS_Edge, double>> gaps = {};
};

double gap_to(const TopoDS_Edge& edge, const TopoDS_Face& face) {
  double gap = 0;
  std::ignore = failure_of([&] {  // What OCCT cannot evaluate is left to its own check of validity.
    const auto [curve, side] = edge_on_face(edge, face);
    if (has_curve(edge) && !side.bare()) gap = GapSampler(curve.curve, side).peak(BRep_Tool::Tolerance(edge));
  });
  return gap;
}

void count(const std::vector<MeasuredFace>& faces) {
  std::unordered_map<const TopoDS_TShape*, double> uncounted;
  for (const MeasuredFace& face : faces) {
    for (const auto& [edge, gap] : face.gaps)
      uncounted[edge.TShape().get()] = std::max(uncounted[edge.TShape().get()], gap);
  }
  for (const auto& [part, body, face, gaps] : faces) {
    const EntityId entity = part->entity_of(face);
    Faults& own = part->faults.try_emplace(entity, Faults{body}).first->second;
    own.faces.push_back(face);
    own.c0 += is_c0(face) ? 1 : 0;
    for (const auto& [edge, gap] : gaps) {
      const EntityId named = part->entity_of(edge);
      Faults& faults = named != 0 ? part->faults.try_emplace(named, Faults{body}).first->second : own;
      faults.beside.insert(entity);
      faults.off += gap > BRep_Tool::Tolerance(edge) ? 1 : 0;
      if (const auto first = uncounted.extract(edge.TShape().get())) {
        Interval& range =
            faults.edges.emplace_back(EdgeFigures{first.mapped(), BRep_Tool::Tolerance(edge)}).range;
        BRep_Tool::Range(edge, range.lower, range.upper);
        faults.c0 += is_c0(edge) ? 1 : 0;
      }
    }
  }
}

}  // namespace

double Faults::gap() const { return edges.empty() ? 0 : std::ranges::max(edges, {}, &EdgeFigures::gap).gap; }

EntityId ImportedPart::entity_of(const TopoDS_Shape& shape) const {
  const auto found = source.origins->find(shape.TShape().get());
  if (found != source.origins->end()) return found->second;
  return shape.ShapeType() == TopAbs_FACE ? source.entity : 0;
}

std::vector<ImportedPart> measure_parts(const std::vector<PartShape>& parts, int threads) {
  std::vector<ImportedPart> found;
  found.reserve(parts.size());
  std::vector<MeasuredFace> faces;
  for (const PartShape& shape : parts) {
    ImportedPart& part = found.emplace_back(ImportedPart{bodies_of(shape.shape), {}, shape});
    std::unordered_set<const TopoDS_TShape*> seen;
    for (std::size_t body = 0; body < part.bodies.size(); ++body) {
      for (TopExp_Explorer own(part.bodies[body].shape, TopAbs_FACE); own.More(); own.Next()) {
        if (seen.insert(own.Current().TShape().get()).second)
          faces.push_back({&part, body, TopoDS::Face(own.Current())});
      }
    }
  }
  for_each_job(std::vector<double>(faces.size(), 1), threads, {}, [&](std::size_t i) {
    for (TopExp_Explorer edges(faces[i].face, TopAbs_EDGE); edges.More(); edges.Next()) {
      const TopoDS_Edge& edge = TopoDS::Edge(edges.Current());
      faces[i].gaps.emplace_back(edge, gap_to(edge, faces[i].face));
    }
  });
  count(faces);
  return found;
}

}  // namespace reparam::occt
