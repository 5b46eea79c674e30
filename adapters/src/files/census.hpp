// Counts what a model holds, so that a file which was written from it can be held to account.
#pragma once

#include <gp_Pnt.hxx>
#include <string>
#include <vector>

#include "files/model.hpp"
#include "shapes/colours.hpp"

namespace reparam::occt {

/// Shapes count once for each instance.
struct Census {
  explicit Census(const Model& model);

  /// Whether it has no shape at all.
  [[nodiscard]] bool empty() const { return faces + free_edges + free_vertices == 0; }

  /// What `read_back` lacks of the shapes, such as "2 of the 12 faces".
  [[nodiscard]] std::vector<std::string> lost_shapes(const Census& read_back) const;
  /// The same for colours, layers and, if the format has them, annotations.
  [[nodiscard]] std::vector<std::string> lost_attributes(const Census& read_back, bool annotations_too) const;

  /// Whether `read_back` has a dimension or a tolerance with a value that this has not.
  [[nodiscard]] bool is_misstated_by(const Census& read_back) const;

  /// Whether `read_back` has the scaled instances elsewhere. OCCT's writers take some placements for rigid.
  [[nodiscard]] bool is_rescaled_by(const Census& read_back) const;

  struct EdgeMiddle {
    gp_Pnt point;
    double tolerance;
    bool scaled;
  };
  std::vector<EdgeMiddle> middles;  ///< By x.
  std::size_t solids = 0;
  std::size_t faces = 0;
  std::size_t free_edges = 0;  ///< Those that bound no face.
  std::size_t free_vertices = 0;
  ColourCounts colours;
  std::size_t layers = 0;  ///< Those that have a shape.
  /// The figures of each dimension and tolerance that has any, in millimetres and degrees.
  std::vector<std::vector<double>> annotations;
};

}  // namespace reparam::occt
