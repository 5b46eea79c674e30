// Checks a repaired shape with OCCT. The proofs hold each edge to each of its faces. But OCCT's checks also
// look at how a face's boundary closes in the surface's parameters, and at how parts keep clear of one
// another, both within the tolerances.
#pragma once

#include "repair/pipeline.hpp"
#include "shapes/body_check.hpp"
#include "shapes/shape_source.hpp"

namespace reparam::occt {

class ShapeTrial {
 public:
  /// The source must outlive this. Without `whole_bodies`, only faces are checked.
  ShapeTrial(const ShapeSource& source, int threads, bool whole_bodies);

  std::vector<Harm> examine(const Changes& changes, const Message_ProgressRange& progress);

  [[nodiscard]] std::vector<Diagnostic> warnings() const { return guard_.warnings(); }

 private:
  /// The edges of a part with its surfaces, and then all edges at its vertices, whose tolerances it shares.
  [[nodiscard]] std::vector<Suspects> suspects_at(const TopoDS_Shape& part) const;
  [[nodiscard]] std::vector<TopoDS_Shape> faces_made_invalid(const Changes& changes, Rebuild& rebuild,
                                                             const Message_ProgressRange& progress) const;
  void blame_invalid_face(const TopoDS_Shape& face, const Changes& changes, std::vector<Harm>& harms) const;

  const ShapeSource* source_;
  int threads_;
  bool whole_bodies_;
  InterferenceGuard guard_;
  std::unordered_multimap<const TopoDS_TShape*, std::size_t> at_vertex_;
  Changes examined_;
};

}  // namespace reparam::occt
