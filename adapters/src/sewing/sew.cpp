#include "sewing/sew.hpp"

#include <BRepBndLib.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Bnd_Box.hxx>
#include <Message_ProgressScope.hxx>
#include <Precision.hxx>
#include <ShapeBuild_ReShape.hxx>
#include <ShapeFix_Face.hxx>
#include <ShapeFix_Wire.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Iterator.hxx>
#include <algorithm>
#include <cmath>
#include <map>
#include <memory>
#include <unordered_set>

#include "say.hpp"
#include "sewing/bodies.hpp"
#include "sewing/free_edges.hpp"
#include "sewing/stitches.hpp"
#include "shapes/topology.hpp"

namespace reparam::occt {
namespace {

/// A part in its own coordinates, with what it holds directly.
struct Part {
  TopoDS_Shape shape;
  std::vector<TopoDS_Shape> loose = {};
  std::vector<TopoDS_Shape> others = {};
};

/// A face may be only a mesh, or have lost its boundary in the importer.
bool has_surfaces(const TopoDS_Shape& shape) {
  return std::ranges::all_of(all_of(shape, TopAbs_FACE), [](const TopoDS_Shape& face) {
    return BRep_Tool::IsGeometric(TopoDS::Face(face)) && face.NbChildren() > 0;
  });
}

bool is_loose(const TopoDS_Shape& shape) {
  const TopAbs_ShapeEnum type = shape.ShapeType();
  return (type == TopAbs_FACE || type == TopAbs_SHELL || (type == TopAbs_SOLID && !is_valid(shape))) &&
         has_surfaces(shape);
}

/// Translators wrap single faces in shells and in compounds, and make parts of them.
bool is_one_face(const TopoDS_Shape& shape) {
  if (shape.ShapeType() == TopAbs_FACE) return true;
  return (shape.ShapeType() == TopAbs_COMPOUND || shape.ShapeType() == TopAbs_SHELL) &&
         shape.NbChildren() == 1 && is_one_face(TopoDS_Iterator(shape).Value());
}

/// Without topology, a solid with voids is written as a group that holds a nameless group for each shell.
bool is_solid_with_voids(const TopoDS_Shape& shape, const Provenance& provenance, double tolerance) {
  std::vector<Bnd_Box> boxes;
  for (TopoDS_Iterator groups(shape); groups.More(); groups.Next()) {
    const TopoDS_Shape& group = groups.Value();
    if (group.ShapeType() != TopAbs_COMPOUND || !group.Location().IsIdentity() ||
        provenance.parts.contains(group.TShape().get()) || !has_surfaces(group))
      return false;
    for (TopoDS_Iterator faces(group); faces.More(); faces.Next()) {
      if (!is_one_face(faces.Value())) return false;
    }
    BRepBndLib::Add(group, boxes.emplace_back(), false);
    if (boxes.back().IsVoid() || boxes[0].IsOut(boxes.back().CornerMin()) ||
        boxes[0].IsOut(boxes.back().CornerMax()))
      return false;
  }
  if (boxes.size() < 2 || all_of(shape, TopAbs_FACE).size() > kMostFacesToSew) return false;
  auto [lineage, used] = stitch(all_of(shape, TopAbs_FACE), tolerance, {});
  return bodies_from(lineage.faces, std::max(used, Precision::Confusion())).voids + 1 == boxes.size();
}

/// The parts within a part come before it.
void find_parts(const TopoDS_Shape& shape, const Provenance& provenance, double tolerance,
                std::unordered_set<const TopoDS_TShape*>& seen, std::vector<Part>& parts) {
  if (!seen.insert(shape.TShape().get()).second) return;
  Part part = {shape.Located({})};
  if (shape.ShapeType() != TopAbs_COMPOUND) {
    if (is_loose(part.shape)) part.loose = {part.shape};
  } else {
    const bool one_solid = is_solid_with_voids(part.shape, provenance, tolerance);
    for (TopoDS_Iterator children(part.shape); children.More(); children.Next()) {
      const TopoDS_Shape& child = children.Value();
      const bool apart =
          !child.Location().IsIdentity() || provenance.components.contains(child.TShape().get());
      const bool loose = one_solid || (is_one_face(child) ? has_surfaces(child) : !apart && is_loose(child));
      (loose ? part.loose : part.others).push_back(child);
      if (!loose && (apart || child.ShapeType() == TopAbs_COMPOUND))
        find_parts(child, provenance, tolerance, seen, parts);
    }
  }
  if (!part.loose.empty()) parts.push_back(std::move(part));
}

/// OCCT's fixes for the order of the edges in a face's wires, and for the direction of those. They change no
/// geometry and no tolerance. The face stays as it is unless they make it valid.
TopoDS_Shape reordered(const TopoDS_Shape& old) {
  if (old.ShapeType() != TopAbs_FACE || is_valid(old)) return old;
  TopoDS_Face face = TopoDS::Face(old.Oriented(TopAbs_FORWARD).EmptyCopied());
  const Diagnostic failure = failure_of([&] {
    for (const TopoDS_Shape& wire : all_of(old.Oriented(TopAbs_FORWARD), TopAbs_WIRE)) {
      ShapeFix_Wire fix(TopoDS::Wire(wire), TopoDS::Face(old.Oriented(TopAbs_FORWARD)),
                        Precision::Confusion());
      fix.FixReorder();
      BRep_Builder().Add(face, fix.Wire());
    }
    ShapeFix_Face fix(face);
    fix.FixOrientation();
    face = fix.Face();
  });
  return failure.empty() && is_valid(face) ? face.Oriented(old.Orientation()) : old;
}

class Sewer {
 public:
  Sewer(const CleanOptions& options, const Provenance& provenance, bool prove)
      : options_(&options), provenance_(&provenance), prove_(prove) {}

  void sew(const Part& part, const Message_ProgressRange& progress) {
    const TopoDS_Shape loose = compound_of(part.loose);
    const std::vector<TopoDS_Shape> old = all_of(loose, TopAbs_FACE);
    if (old.size() > kMostFacesToSew) throw Error(say("too-many-faces-to-sew", old.size(), kMostFacesToSew));
    std::vector<TopoDS_Shape> faces(old.size());
    std::ranges::transform(old, faces.begin(), reordered);
    auto [lineage, tolerance] = stitch(faces, options_->sew_tolerance, progress);
    const SewnBodies made = bodies_from(lineage.faces, std::max(tolerance, Precision::Confusion()));
    const auto invalid = [](const std::vector<TopoDS_Shape>& all) {
      return std::ranges::count(all, false, is_valid);
    };
    const std::ptrdiff_t solids =
        static_cast<std::ptrdiff_t>(made.solids) - std::ssize(all_of(loose, TopAbs_SOLID));
    // An open solid is not mended by calling it a shell.
    const std::ptrdiff_t mended =
        tolerance > 0 || solids < 0 ? 0 : invalid(part.loose) - invalid(made.bodies);
    const bool changed = tolerance > 0 || solids > 0 || mended > 0;
    add_openings(changed ? compound_of(made.bodies) : loose, loose);
    if (!changed) return;
    report.tolerance = std::max(report.tolerance, tolerance);
    report.edges += joined_edges(lineage.faces) - std::min(joined_edges(lineage.faces), joined_edges(old));
    report.solids += tolerance > 0 ? made.solids : static_cast<std::size_t>(solids);
    report.voids += made.voids;
    report.reoriented += std::max<std::ptrdiff_t>(mended, 0);
    if (prove_ && tolerance > 0)
      report.gap = std::max(report.gap, widest_bridged_gap(lineage, tolerance / 4, options_->threads));
    for (std::size_t i = 0; i < old.size(); ++i) note(old[i], lineage.faces[i]);
    for (const auto& [own, pieces] : lineage.parts)
      note(own, pieces.size() == 1 ? pieces.front() : pieces.empty() ? TopoDS_Shape() : compound_of(pieces));
    replace(part, made.bodies);
  }

  TopoDS_Shape successor(const TopoDS_Shape& shape) {
    const auto [first, end] = sewn_.equal_range(shape.TShape().get());
    if (first == end) return containers_.of(shape);
    // A prism has one face in two places.
    const auto same =
        std::find_if(first, end, [&](const auto& own) { return own.second.first.IsSame(shape); });
    const auto& [old, fresh] = (same != end ? same : first)->second;
    if (fresh.IsNull()) return fresh;
    const TopoDS_Shape placed = fresh.Moved(shape.Location() / old.Location(), false);
    return shape.Orientation() == old.Orientation() ? placed : placed.Reversed();
  }

  SewingReport report;

 private:
  static std::size_t joined_edges(const std::vector<TopoDS_Shape>& faces) {
    return std::ranges::count_if(EdgeUses(faces).uses, [](const auto& uses) { return uses.size() > 1; });
  }

  void note(const TopoDS_Shape& old, const TopoDS_Shape& fresh) {
    sewn_.emplace(old.TShape().get(), std::pair(old, fresh));
  }

  void add_openings(const TopoDS_Shape& bodies, const TopoDS_Shape& old) {
    for (Opening& own : openings_of(bodies)) {
      own.part = part_of(old, provenance_->parts);
      report.openings.push_back(std::move(own));
    }
  }

  void replace(const Part& part, const std::vector<TopoDS_Shape>& bodies) {
    std::vector<TopoDS_Shape> children = bodies;
    for (const TopoDS_Shape& other : part.others) children.push_back(successor(other));
    const bool single = part.shape.ShapeType() != TopAbs_COMPOUND && children.size() == 1 &&
                        children.front().ShapeType() != TopAbs_FACE;
    containers_.substitute(part.shape, single ? children.front() : compound_of(children));
    if (part.shape.ShapeType() == TopAbs_FACE) sewn_.erase(part.shape.TShape().get());
    if (part.shape.ShapeType() != TopAbs_COMPOUND) return;
    std::unordered_map<const TopoDS_TShape*, TopoDS_Shape> body_of;
    for (const TopoDS_Shape& body : bodies) {
      for (const TopoDS_Shape& face : all_of(body, TopAbs_FACE)) body_of[face.TShape().get()] = body;
    }
    for (const TopoDS_Shape& old : part.loose) {
      std::vector<TopoDS_Shape> faces = all_of(old, TopAbs_FACE);
      if (old.ShapeType() == TopAbs_FACE || faces.empty()) continue;
      for (TopoDS_Shape& face : faces) face = successor(face);
      const TopoDS_Shape& body = body_of.at(faces.front().TShape().get());
      const bool whole = faces.size() > 1 && all_of(body, TopAbs_FACE).size() == faces.size();
      note(old, whole ? body : faces.size() == 1 ? faces.front() : compound_of(faces));
    }
  }

  const CleanOptions* options_;
  const Provenance* provenance_;
  bool prove_;
  Rebuild containers_;
  /// What was in a part, and what that has become, in the part's coordinates.
  std::multimap<const TopoDS_TShape*, std::pair<TopoDS_Shape, TopoDS_Shape>> sewn_;
};

}  // namespace

std::vector<Opening> openings_of(const TopoDS_Shape& body) {
  constexpr double kBeside =
      0.05;  // Of the diagonal. Edges that are further apart are no two sides of a gap.
  const std::vector<TopoDS_Edge> free = EdgeUses(all_of(body, TopAbs_FACE)).free_edges();
  if (free.empty()) return {};
  // Where there are many edges, that many are not searched for each.
  const double reach = diagonal_of(body) * std::min(kBeside, 1 / std::sqrt(static_cast<double>(free.size())));
  return openings_of(free, gaps_beside(free, reach));
}

SewnShape sew(const TopoDS_Shape& shape, const CleanOptions& options, const Provenance& provenance,
              bool prove, const Message_ProgressRange& progress) {
  if (!(options.sew_tolerance >= 0) || std::isinf(options.sew_tolerance))
    throw Error("the sewing tolerance must be a length that is not negative");
  std::vector<Part> parts;
  std::unordered_set<const TopoDS_TShape*> seen;
  find_parts(shape, provenance, options.sew_tolerance, seen, parts);
  const auto sewer = std::make_shared<Sewer>(options, provenance, prove);
  Message_ProgressScope scope(progress, "Sewing", static_cast<double>(parts.size()));
  for (const Part& part : parts) sewer->sew(part, scope.Next());
  std::ranges::stable_sort(sewer->report.openings, std::greater(), &Opening::width);
  return {std::bind_front(&Sewer::successor, sewer), sewer->report};
}

}  // namespace reparam::occt
