// From the names in a report to the shapes of the imported model.
#pragma once

#include <TopoDS_Shape.hxx>
#include <unordered_map>

#include "files/model.hpp"

namespace reparam::occt {

class Locator {
 public:
  /// The model is what OCCT imports from the input. It must outlive this.
  Locator(const Input& input, const Model& model);

  /// Each instance once, in the order that names such as "edge 3" count.
  [[nodiscard]] const std::vector<TopoDS_Shape>& edges() const { return edges_; }

  /// The edges or faces that stand for a name such as "face 3", "#345" or "D17": for an entity of a file,
  /// those imported from it or else from the nearest that refer to it.
  [[nodiscard]] std::vector<TopoDS_Shape> shapes_of(std::string_view name) const;

  /// Where an edge or a face occurs in the model.
  [[nodiscard]] std::vector<TopoDS_Shape> instances_of(const TopoDS_Shape& shape) const;

 private:
  [[nodiscard]] std::vector<TopoDS_Shape> imported_from(std::uint64_t entity) const;

  const Model* model_;
  std::vector<TopoDS_Shape> edges_;
  std::vector<TopoDS_Shape> faces_;
  std::unordered_multimap<const TopoDS_TShape*, const TopoDS_Shape*> instances_;
  /// The entities that refer to each, by STEP's ids or IGES's numbers.
  std::unordered_multimap<std::uint64_t, std::uint64_t> users_;
};

}  // namespace reparam::occt
