// A loft's surfaces as faces. They form a grid, so their edges and vertices are shared by construction, and
// each edge is a parameter line of its faces. OCCT's BRepOffsetAPI_ThruSections would approximate the
// sections again.
#include <BRepBuilderAPI_Sewing.hxx>
#include <BRepLib.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Geom2d_Line.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_Plane.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <algorithm>
#include <map>
#include <numeric>

#include "batch/naming.hpp"
#include "geometry/transform.hpp"
#include "reparam/occt/sections.hpp"
#include "sections/solid_faces.hpp"
#include "shapes/topology.hpp"

namespace reparam::occt {
namespace {

/// Sets of grid points, or of grid sides, that are one in space.
class Classes {
 public:
  explicit Classes(std::size_t count) : parents_(count) { std::iota(parents_.begin(), parents_.end(), 0); }

  [[nodiscard]] std::size_t of(std::size_t i) const {
    while (parents_[i] != i) i = parents_[i];
    return i;
  }
  void merge(std::size_t a, std::size_t b) { parents_[std::max(of(a), of(b))] = std::min(of(a), of(b)); }

 private:
  std::vector<std::size_t> parents_;
};

/// Joins the free edges that lie on each other, and cuts them where they end at different points.
TopoDS_Shell sewn(const TopoDS_Shell& shell, double gap) {
  BRepBuilderAPI_Sewing sewing(gap);
  sewing.Add(shell);
  sewing.Perform();
  return shell_of(all_of(sewing.SewedShape(), TopAbs_FACE));
}

class WallBuilder {
 public:
  WallBuilder(const Wall& wall, const FaceGrid& grid, bool ring)
      : outward_(wall.outward),
        lines_(grid.lines),
        cells_(grid.cells),
        points_(nodes()),
        sides_(2 * nodes()) {
    for (const Point& pole : wall.surface.data().poles)
      tolerance_ = std::max(tolerance_, kRoundoff * to_pnt(pole).XYZ().Modulus());
    bool closed = true;
    for (const double v : wall.stations) {
      closed = closed && to_pnt(wall.surface.point(lines_[0].front(), v))
                             .IsEqual(to_pnt(wall.surface.point(lines_[0].back(), v)), tolerance_);
    }
    if (closed) join_ends(0);
    if (ring && meets_itself(wall.surface)) {
      join_ends(1);
    } else if (ring) {
      for (const MatchedSection& section : wall.matching.sections)
        joint_gap_ = std::max({joint_gap_, 10 * tolerance_, 4 * section.result.certificate.deviation});
    }
    for (std::size_t k = 0; k < cells_.size(); ++k) join_degenerate(k);
  }

  std::vector<TopoDS_Face> faces() {
    std::vector<TopoDS_Face> found;
    found.reserve(cells_.size());
    for (std::size_t k = 0; k < cells_.size(); ++k) found.push_back(face(k));
    return found;
  }

  /// A twisted ring comes back to another fit of its first section, so its two ends are sewn.
  TopoDS_Shell shell() {
    const std::vector<TopoDS_Face> all = faces();
    const TopoDS_Shell joined = shell_of({all.begin(), all.end()});
    return joint_gap_ > 0 ? sewn(joined, joint_gap_) : joined;
  }

  /// The first or the last section, as a cap has to run round it. After `faces`.
  TopoDS_Wire rim(bool at_end, double gap) {
    TopoDS_Wire wire;
    builder_.MakeWire(wire);
    for (std::size_t i = 0; i < count(0); ++i) {
      const auto edge = edges_.find(sides_.of(2 * node(i, at_end ? count(1) : 0)));
      if (edge == edges_.end()) continue;
      builder_.UpdateEdge(edge->second, tolerance_ + gap);
      for (TopExp_Explorer ends(edge->second, TopAbs_VERTEX); ends.More(); ends.Next())
        builder_.UpdateVertex(TopoDS::Vertex(ends.Current()), tolerance_ + gap);
      builder_.Add(wire, edge->second.Oriented(outward_ == at_end ? TopAbs_FORWARD : TopAbs_REVERSED));
    }
    wire.Closed(true);
    return wire;
  }

  [[nodiscard]] double tolerance() const { return tolerance_; }

 private:
  /// Of the coordinates. Neighbours have the same border but for the rounding of a few knot insertions.
  static constexpr double kRoundoff = 1e-13;

  /// A side of a cell, which runs in a direction at the lower or the upper value of the other.
  struct Side {
    int direction;
    bool upper;
  };
  /// Counterclockwise.
  static constexpr std::array<Side, 4> kSides = {{{0, false}, {1, true}, {0, true}, {1, false}}};

  /// Whether a ring comes back to its first section at the same parameters.
  [[nodiscard]] bool meets_itself(const Surface& surface) const {
    return surface.periodic(1) || std::ranges::all_of(lines_[0], [&](double u) {
             return to_pnt(surface.point(u, 0)).IsEqual(to_pnt(surface.point(u, 1)), tolerance_);
           });
  }

  [[nodiscard]] std::size_t count(int direction) const { return lines_[direction].size() - 1; }
  [[nodiscard]] std::size_t nodes() const { return lines_[0].size() * lines_[1].size(); }
  [[nodiscard]] std::size_t node(std::size_t i, std::size_t j) const { return i * lines_[1].size() + j; }
  [[nodiscard]] std::size_t step(int direction) const { return direction == 0 ? lines_[1].size() : 1; }
  [[nodiscard]] double value(std::size_t at, int direction) const {
    return lines_[direction][direction == 0 ? at / lines_[1].size() : at % lines_[1].size()];
  }
  [[nodiscard]] std::size_t start(std::size_t cell, Side side) const {
    return node(cell / count(1), cell % count(1)) + (side.upper ? step(1 - side.direction) : 0);
  }

  [[nodiscard]] Handle(Geom_BSplineCurve) curve(std::size_t cell, Side side) const {
    const double at = value(start(cell, side), 1 - side.direction);
    const Handle(Geom_BSplineSurface)& surface = cells_[cell];
    return Handle(Geom_BSplineCurve)::DownCast(side.direction == 0 ? surface->VIso(at) : surface->UIso(at));
  }

  [[nodiscard]] bool degenerate(const Geom_BSplineCurve& line) const {
    return std::all_of(line.Poles().begin(), line.Poles().end(),
                       [&](const gp_Pnt& pole) { return pole.IsEqual(line.Pole(1), tolerance_ / 2); });
  }

  /// Makes the last grid line across a direction the first.
  void join_ends(int direction) {
    const int other = 1 - direction;
    for (std::size_t k = 0; k <= count(other); ++k) {
      const std::size_t first = k * step(other);
      const std::size_t last = first + count(direction) * step(direction);
      points_.merge(first, last);
      sides_.merge(2 * first + other, 2 * last + other);
    }
  }

  /// A side of no length has one vertex.
  void join_degenerate(std::size_t cell) {
    for (const Side side : kSides) {
      if (degenerate(*curve(cell, side)))
        points_.merge(start(cell, side), start(cell, side) + step(side.direction));
    }
  }

  TopoDS_Vertex vertex(std::size_t at, std::size_t cell) {
    TopoDS_Vertex& found = vertices_[points_.of(at)];
    if (found.IsNull())
      builder_.MakeVertex(found, cells_[cell]->Value(value(at, 0), value(at, 1)), tolerance_);
    return found;
  }

  TopoDS_Edge edge(std::size_t cell, Side side) {
    const std::size_t from = start(cell, side);
    const std::size_t id = sides_.of(2 * from + side.direction);
    if (const auto known = edges_.find(id); known != edges_.end()) return known->second;
    const Handle(Geom_BSplineCurve) line = curve(cell, side);
    TopoDS_Edge made;
    if (degenerate(*line)) {
      builder_.MakeEdge(made);
      builder_.Degenerated(made, true);
    } else {
      builder_.MakeEdge(made, line, tolerance_);
      edges_[id] = made;
    }
    builder_.Add(made, vertex(from, cell).Oriented(TopAbs_FORWARD));
    builder_.Add(made, vertex(from + step(side.direction), cell).Oriented(TopAbs_REVERSED));
    return made;
  }

  TopoDS_Face face(std::size_t cell) {
    TopoDS_Face made;
    builder_.MakeFace(made, cells_[cell], tolerance_);
    std::array<TopoDS_Edge, 4> edges;
    std::array<Handle(Geom2d_Curve), 4> pcurves;
    for (std::size_t k = 0; k < 4; ++k) {
      const double at = value(start(cell, kSides[k]), 1 - kSides[k].direction);
      edges[k] = edge(cell, kSides[k]);
      // OCCT cannot hollow a face whose seam has a spline for its pcurve, however straight.
      pcurves[k] = kSides[k].direction == 0 ? new Geom2d_Line(gp_Pnt2d(0, at), gp::DX2d())
                                            : new Geom2d_Line(gp_Pnt2d(at, 0), gp::DY2d());
    }
    TopoDS_Wire wire;
    builder_.MakeWire(wire);
    for (std::size_t k = 0; k < 4; ++k) {
      if (edges[k].IsSame(edges[(k + 2) % 4])) {
        builder_.UpdateEdge(edges[k], pcurves[k % 2], pcurves[k % 2 + 2], made, tolerance_);
      } else {
        builder_.UpdateEdge(edges[k], pcurves[k], made, tolerance_);
      }
      const int direction = kSides[k].direction;
      const std::size_t from = start(cell, kSides[k]);
      builder_.Range(edges[k], value(from, direction), value(from + step(direction), direction));
      builder_.Add(wire, edges[k].Oriented(k < 2 ? TopAbs_FORWARD : TopAbs_REVERSED));
    }
    wire.Closed(true);
    builder_.Add(made, wire);
    if (!outward_) made.Reverse();
    return made;
  }

  bool outward_;
  double tolerance_ = Precision::Confusion();
  double joint_gap_ = 0;
  FaceLines lines_;
  std::vector<Handle(Geom_BSplineSurface)> cells_;
  Classes points_;
  Classes sides_;  ///< Two for each grid point: those that start there along u and along v.
  std::map<std::size_t, TopoDS_Vertex> vertices_;
  std::map<std::size_t, TopoDS_Edge> edges_;
  BRep_Builder builder_;
};

TopoDS_Shape sheets(std::vector<WallBuilder>& walls) {
  TopoDS_Compound all;
  BRep_Builder().MakeCompound(all);
  for (WallBuilder& wall : walls) {
    const TopoDS_Shell shell = wall.shell();
    TopoDS_Shape sheet = shell.NbChildren() == 1 ? TopExp_Explorer(shell, TopAbs_FACE).Current() : shell;
    if (walls.size() == 1) return sheet;
    BRep_Builder().Add(all, sheet);
  }
  return all;
}

TopoDS_Shape solid_of(const Loft& loft, std::vector<WallBuilder>& walls) {
  const BRep_Builder builder;
  TopoDS_Solid solid;
  builder.MakeSolid(solid);
  const auto add = [&](const TopoDS_Shell& shell) {
    if (!shell.Closed()) throw Error("its faces do not close into a solid");
    builder.Add(solid, shell);
  };
  if (loft.ring) {
    for (WallBuilder& wall : walls) add(wall.shell());
    return solid;
  }
  std::vector<TopoDS_Face> faces;
  for (WallBuilder& wall : walls) std::ranges::copy(wall.faces(), std::back_inserter(faces));
  for (const bool at_end : {false, true}) {
    const std::optional<Cap>& cap = loft.caps[at_end ? 1 : 0];
    if (!cap) continue;
    builder.MakeFace(faces.emplace_back(),
                     new Geom_Plane(to_pnt(cap->origin), gp_Dir(to_pnt(cap->normal).XYZ())),
                     walls.front().tolerance());
    for (WallBuilder& wall : walls) builder.Add(faces.back(), wall.rim(at_end, cap->gap));
  }
  const TopoDS_Shell shell = shell_of({faces.begin(), faces.end()});
  // Where it ends in a line, the faces of its two sides are still apart.
  add(shell.Closed() ? shell : sewn(shell, 10 * walls.front().tolerance()));
  if (!shell.Closed()) BRepLib::OrientClosedSolid(solid);
  return solid;
}

}  // namespace

TopoDS_Shape to_shape(const Loft& loft) {
  if (loft.walls.empty()) throw Error("the loft has no walls");
  TopoDS_Shape shape;
  naming({"the loft", ""}, [&] {
    std::vector<WallBuilder> walls;
    walls.reserve(loft.walls.size());
    for (const Wall& wall : loft.walls)
      walls.emplace_back(wall, loft.solid ? faces_of_solid(wall) : faces_of_sheet(wall), loft.ring);
    shape = loft.solid ? solid_of(loft, walls) : sheets(walls);
    BRepLib::EncodeRegularity(shape);  // A fillet runs on across an edge only if that is marked as smooth.
  });
  return shape;
}

TopoDS_Shape loft(const Matching& matching, bool ruled) { return to_shape(skin(matching, {.ruled = ruled})); }

}  // namespace reparam::occt
