#include "sewing/bodies.hpp"

#include <BRepBndLib.hxx>
#include <BRepClass3d_SolidClassifier.hxx>
#include <BRepGProp.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Bnd_Box.hxx>
#include <GProp_GProps.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Shell.hxx>
#include <TopoDS_Solid.hxx>
#include <algorithm>
#include <cmath>

#include "sewing/free_edges.hpp"
#include "shapes/topology.hpp"

namespace reparam::occt {
namespace {

using Members = std::vector<std::size_t>;

/// The sets of faces that hang together. Two neighbours have to run along their edge in opposite directions,
/// and most faces of a set keep the side that they had.
std::vector<Members> connect(std::vector<TopoDS_Shape>& faces) {
  std::vector<std::vector<std::pair<std::size_t, bool>>> neighbours(faces.size());
  for (const std::vector<EdgeUses::Use>& uses : EdgeUses(faces).uses) {
    for (std::size_t k = 1; k < uses.size(); ++k) {
      const bool clash = uses[0].forward == uses[k].forward;
      neighbours[uses[0].face].emplace_back(uses[k].face, clash);
      neighbours[uses[k].face].emplace_back(uses[0].face, clash);
    }
  }
  std::vector<Members> sets;
  std::vector<std::optional<bool>> turned(faces.size());
  for (std::size_t first = 0; first < faces.size(); ++first) {
    if (turned[first]) continue;
    turned[first] = false;
    Members& members = sets.emplace_back(Members{first});
    for (std::size_t next = 0; next < members.size(); ++next) {
      for (const auto& [other, clash] : neighbours[members[next]]) {
        if (turned[other]) continue;
        turned[other] = turned[members[next]].value() != clash;
        members.push_back(other);
      }
    }
    std::ranges::sort(members);
    const bool most = 2 * std::ranges::count_if(members, [&](std::size_t i) { return turned[i] == true; }) >
                      std::ssize(members);
    for (const std::size_t i : members) {
      if (turned[i] != most) faces[i].Reverse();
    }
  }
  return sets;
}

TopoDS_Shell shell_of(const std::vector<TopoDS_Shape>& faces, const Members& members) {
  std::vector<TopoDS_Shape> own(members.size());
  std::ranges::transform(members, own.begin(), [&](std::size_t i) { return faces[i]; });
  return occt::shell_of(own);
}

TopoDS_Solid solid_of(const TopoDS_Shell& shell) {
  TopoDS_Solid solid;
  BRep_Builder().MakeSolid(solid);
  BRep_Builder().Add(solid, shell);
  return solid;
}

struct ClosedShell {
  Members members;
  double volume;
  TopoDS_Solid filled;  ///< Without any void.
  Bnd_Box box = {};
  bool is_void = false;

  /// Parts that only touch or overlap have a vertex that is not inside.
  [[nodiscard]] bool holds(const ClosedShell& other, double tolerance) const {
    constexpr std::size_t kMostVertices = 16;  // Each costs a ray through the solid.
    if (box.IsOut(other.box.CornerMin()) || box.IsOut(other.box.CornerMax())) return false;
    BRepClass3d_SolidClassifier classifier(filled);
    const std::vector<TopoDS_Shape> vertices = all_of(other.filled, TopAbs_VERTEX);
    for (std::size_t i = 0; i < vertices.size(); i += vertices.size() / kMostVertices + 1) {
      classifier.Perform(BRep_Tool::Pnt(TopoDS::Vertex(vertices[i])), tolerance);
      if (classifier.State() != TopAbs_IN) return false;
    }
    return true;
  }
};

void reverse(std::vector<TopoDS_Shape>& faces, const Members& members) {
  for (const std::size_t i : members) faces[i].Reverse();
}

/// Nothing if it is open or flat. Otherwise its faces are turned outwards.
std::optional<ClosedShell> closed(std::vector<TopoDS_Shape>& faces, const Members& members,
                                  double tolerance) {
  const TopoDS_Shell shell = shell_of(faces, members);
  if (!shell.Closed()) return {};
  GProp_GProps volume;
  GProp_GProps area;
  BRepGProp::VolumeProperties(shell, volume);
  BRepGProp::SurfaceProperties(shell, area);
  if (!(2 * std::abs(volume.Mass()) > tolerance * area.Mass())) return {};
  if (volume.Mass() < 0) reverse(faces, members);
  ClosedShell found = {members, std::abs(volume.Mass()), solid_of(shell_of(faces, members))};
  BRepBndLib::AddOptimal(shell, found.box, false, false);
  return found;
}

}  // namespace

SewnBodies bodies_from(std::vector<TopoDS_Shape>& faces, double tolerance) {
  SewnBodies found;
  std::vector<ClosedShell> shells;
  std::vector<TopoDS_Shape> open;
  for (const Members& members : connect(faces)) {
    if (std::optional<ClosedShell> own = closed(faces, members, tolerance)) {
      shells.push_back(std::move(*own));
    } else {
      open.push_back(members.size() == 1 ? faces[members.front()] : shell_of(faces, members));
    }
  }
  std::ranges::stable_sort(shells, std::greater(), &ClosedShell::volume);
  std::vector<TopoDS_Solid> solids(shells.size());
  for (std::size_t i = 0; i < shells.size(); ++i) {
    std::size_t around = i;
    while (around > 0 && !shells[around - 1].holds(shells[i], tolerance)) --around;
    shells[i].is_void = around > 0 && !shells[around - 1].is_void;
    if (shells[i].is_void) {
      reverse(faces, shells[i].members);
      BRep_Builder().Add(solids[around - 1], shell_of(faces, shells[i].members));
      ++found.voids;
    } else {
      found.bodies.push_back(solids[i] = solid_of(shell_of(faces, shells[i].members)));
      ++found.solids;
    }
  }
  std::ranges::move(open, std::back_inserter(found.bodies));
  return found;
}

}  // namespace reparam::occt
