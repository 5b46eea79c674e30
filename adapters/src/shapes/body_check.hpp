// OCCT's checks of whole bodies, as FreeCAD's Check geometry runs them with "Run BOP check" ticked.
//
// The search for self-intersections can take minutes on a few large faces, and cannot be interrupted. So the
// checks run isolated from the caller, and each body has a budget of processor time.
#pragma once

#include <Message_ProgressRange.hxx>
#include <TopoDS_Shape.hxx>
#include <functional>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "reparam/error.hpp"

namespace reparam::occt {

/// The solids of a shape, and the shells, faces, wires and edges that are part of nothing larger. Instances
/// of one body at one scale count once.
struct Body {
  TopoDS_Shape shape;
  int instances = 1;
};
std::vector<Body> bodies_of(const TopoDS_Shape& shape);

struct BodyFault {
  static constexpr int kInvalid = -1;

  int kind;  ///< A `BOPAlgo_CheckStatus`, or `kInvalid` for a fault of OCCT's plain check.
  /// The faces, edges and vertices at fault, by their numbers in `TopExp::MapShapes` of the body.
  std::vector<int> parts = {};

  bool operator==(const BodyFault&) const = default;
};

/// None if the check ran out of its budget, or crashed.
using BodyFaults = std::optional<std::vector<BodyFault>>;

struct BodyChecks {
  bool validity = true;
  bool geometry = true;      ///< C0 edges and faces, and edges off their faces.
  bool interference = true;  ///< Self-intersections, and edges that their vertices swallow.
  bool face_pairs = true;    ///< Among those, of faces with faces. They take nine tenths of the time.
  double patience = 1;       ///< A factor on the budget.
};

std::vector<BodyFaults> check_bodies(const std::vector<TopoDS_Shape>& bodies, const BodyChecks& checks,
                                     int threads, const Message_ProgressRange& progress);

/// Finds the interferences that a repair brings to bodies. The proofs cover each edge on each face, but not
/// how far parts keep clear of one another.
class InterferenceGuard {
 public:
  struct Pair {
    TopoDS_Shape before;
    TopoDS_Shape after;
    /// Whether a face of `before` has new geometry, or less tolerance somewhere. Only such faces can come to
    /// intersect one another; a wider tolerance brings only edges and vertices into contact.
    std::function<bool(const TopoDS_Shape&)> is_reshaped;
  };

  explicit InterferenceGuard(int threads) : threads_(threads) {}

  /// The faces, edges and vertices of `before` that take part in a fault which only `after` has. A body that
  /// has been without one is not checked again.
  std::vector<TopoDS_Shape> harmed_parts(const std::vector<Pair>& bodies,
                                         const Message_ProgressRange& progress);

  /// One, if some bodies ran out of their budget.
  [[nodiscard]] std::vector<Diagnostic> warnings() const;
  [[nodiscard]] bool found_any() const { return found_any_; }

 private:
  /// Adds to the parts of each pair. Pairs that are null are passed over.
  void search(const std::vector<Pair>& pairs, const std::vector<Pair>& bodies, bool face_pairs,
              std::vector<std::vector<TopoDS_Shape>>& parts, const Message_ProgressRange& progress);

  int threads_;
  bool found_any_ = false;
  // By handle, so that no later body gets the address of one of these.
  std::set<Handle(TopoDS_TShape)> settled_;
  std::set<Handle(TopoDS_TShape)> unchecked_;
};

}  // namespace reparam::occt
