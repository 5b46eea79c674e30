#include "creases/creases.hpp"

#include <BRep_CurveRepresentation.hxx>
#include <BRep_TEdge.hxx>
#include <BRep_Tool.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <algorithm>
#include <memory>

#include "creases/split_face.hpp"
#include "geometry/knots.hpp"
#include "say.hpp"
#include "shapes/edges.hpp"
#include "shapes/topology.hpp"

namespace reparam::occt {
namespace {

Handle(Geom_Surface) surface_of(const TopoDS_Shape& face) {
  TopLoc_Location location;
  return BRep_Tool::Surface(TopoDS::Face(face), location);
}

/// Takes from the edges what they store for surfaces that no face has any more.
void forget_surfaces(const std::set<const Geom_Surface*>& gone, const TopoDS_Shape& pieces) {
  using Curves = NCollection_List<Handle(BRep_CurveRepresentation)>;
  for (const TopoDS_Shape& edge : all_of(pieces, TopAbs_EDGE)) {
    Curves& curves = Handle(BRep_TEdge)::DownCast(edge.TShape())->ChangeCurves();
    for (Curves::Iterator each(curves); each.More();) {
      const BRep_CurveRepresentation& stored = *each.Value();
      const bool on_gone =
          ((stored.IsCurveOnSurface() || stored.IsRegularity()) && gone.contains(stored.Surface().get())) ||
          (stored.IsRegularity() && gone.contains(stored.Surface2().get()));
      on_gone ? curves.Remove(each) : each.Next();
    }
  }
}

/// If the action fails, the face is to stay whole.
void attempt(const TopoDS_Face& face, FaceSet& whole, const std::function<void()>& action) {
  try {
    naming({}, action);
  } catch (const Error&) {
    whole.insert(face.TShape().get());
  }
}

/// Null if `whole` has gained a face.
std::shared_ptr<Rebuild> try_splitting(const TopoDS_Shape& shape, FaceSet& whole) {
  const std::size_t known = whole.size();
  std::vector<FaceSplitter> creased;
  std::vector<TopoDS_Shape> others;
  std::unordered_map<const TopoDS_TShape*, std::vector<double>> crossings;
  for (const NamedFace& face : distinct_faces(shape, {})) {
    if (whole.contains(face.face.TShape().get()) || !is_c0(face.face)) {
      others.push_back(face.face);
      continue;
    }
    attempt(face.face, whole, [&] {
      const FaceSplitter& splitter = creased.emplace_back(face.face);
      if (!splitter.has_creases()) throw Error("it is an offset");
      for (TopExp_Explorer edges(splitter.face(), TopAbs_EDGE); edges.More(); edges.Next()) {
        std::ranges::copy(splitter.crossings(TopoDS::Edge(edges.Current())),
                          std::back_inserter(crossings[edges.Current().TShape().get()]));
      }
    });
  }
  if (whole.size() > known) return {};

  auto rebuild = std::make_shared<Rebuild>();
  EdgePieces pieces;
  for (const TopoDS_Shape& edge : all_of(shape, TopAbs_EDGE)) {
    const TopoDS_TShape* content = edge.TShape().get();
    if (pieces.contains(content) || (!crossings.contains(content) && !is_c0(TopoDS::Edge(edge)))) continue;
    rebuild->divide(edge, pieces[content] = cut_edge(TopoDS::Edge(edge), crossings[content]));
  }
  std::set<const Geom_Surface*> gone;
  for (const FaceSplitter& splitter : creased) {
    attempt(splitter.face(), whole, [&] { rebuild->divide(splitter.face(), splitter.pieces(pieces)); });
    gone.insert(surface_of(splitter.face()).get());
  }
  if (whole.size() > known) return {};
  for (const TopoDS_Shape& face : others) gone.erase(surface_of(face).get());
  for (const FaceSplitter& splitter : creased) forget_surfaces(gone, rebuild->of(splitter.face()));
  rebuild->drop_meshes(others);
  return rebuild;
}

template <class Line>
void take_back_reason(Line& line) {
  set_reason(line, {});
  if (line.status == Status::kPartial) line.status = Status::kImproved;
  if (line.status == Status::kSkipped) line.status = Status::kUnchanged;
}

}  // namespace

Successor split_creases(const TopoDS_Shape& shape, FaceSet& whole) {
  std::shared_ptr<Rebuild> rebuild;
  while (!rebuild) rebuild = try_splitting(shape, whole);
  return [rebuild](const TopoDS_Shape& old) { return rebuild->of(old); };
}

void note_splitting(const TopoDS_Shape& before, const TopoDS_Shape& after, Report& report) {
  const std::vector<TopoDS_Shape> faces = all_of(after, TopAbs_FACE);
  const std::vector<TopoDS_Shape> edges = all_of(after, TopAbs_EDGE);
  report.new_faces = faces.size() - all_of(before, TopAbs_FACE).size();
  report.new_edges = edges.size() - all_of(before, TopAbs_EDGE).size();
  const auto creased =
      std::ranges::count_if(faces, [](const auto& face) { return is_c0(TopoDS::Face(face)); });
  const auto kinked =
      std::ranges::count_if(edges, [](const auto& edge) { return is_c0(TopoDS::Edge(edge)); });
  if (creased + kinked > 0) add_warning(report, say("creases-not-split", creased, kinked));
  for (SurfaceReport& surface : report.surfaces) {
    if (creased == 0) take_back_reason(surface);
  }
  for (CurveReport& curve : report.curves) {
    if (kinked == 0 && !c0_knots(curve.after).empty()) take_back_reason(curve.certificate);
  }
}

}  // namespace reparam::occt
