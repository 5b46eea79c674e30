// Splits one face along the creases of its surface. Its edges are cut where they cross a crease, new edges
// run along each crease between those places, and OCCT gathers all edges into faces. Each face then gets the
// smooth part of the surface, with the same parameters, so that all pcurves still hold.
#pragma once

#include <TopoDS_Face.hxx>
#include <TopoDS_Vertex.hxx>

#include "creases/split_edges.hpp"
#include "geometry/creases.hpp"

namespace reparam::occt {

class FaceSplitter {
 public:
  explicit FaceSplitter(const TopoDS_Face& face);

  [[nodiscard]] bool has_creases() const { return !creases_.empty(); }
  /// In its own coordinates and direction, like its pieces.
  [[nodiscard]] const TopoDS_Face& face() const { return face_; }

  /// The parameters at which one of its edges crosses a crease. Samples find them; the gaps are proven later.
  [[nodiscard]] std::vector<double> crossings(const TopoDS_Edge& edge) const;

  /// `edges` has all of its edges, which get their pcurves on the new surfaces. Throws Error if they do not
  /// make faces.
  [[nodiscard]] std::vector<TopoDS_Shape> pieces(const EdgePieces& edges) const;

 private:
  /// The parameter line on which u (0) or v (1) has a value.
  struct Line {
    int direction;
    double value;

    [[nodiscard]] gp_XY at(double along) const {
      return direction == 0 ? gp_XY(value, along) : gp_XY(along, value);
    }
  };
  /// A vertex on a line.
  struct Node {
    double along;
    TopoDS_Vertex vertex;
  };

  [[nodiscard]] gp_Pnt point(const gp_XY& uv) const;
  /// The step of a parameter that moves a point by no more than a length.
  [[nodiscard]] double resolution(int direction, double length) const;
  [[nodiscard]] std::vector<Node> boundary_nodes(const Line& line,
                                                 const std::vector<TopoDS_Edge>& boundary) const;
  [[nodiscard]] TopoDS_Edge edge_along(const Line& line, const Node& from, const Node& to) const;
  [[nodiscard]] std::vector<TopoDS_Edge> crease_edges(const std::vector<TopoDS_Edge>& boundary) const;
  [[nodiscard]] TopoDS_Face on_smooth_part(const TopoDS_Face& area) const;

  TopoDS_Face face_;
  TopLoc_Location location_;
  Handle(Geom_Surface) surface_;
  Creases creases_;
  std::vector<Line> lines_;
};

}  // namespace reparam::occt
