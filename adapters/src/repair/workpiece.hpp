// A source while it is repaired: what the steps share.
#pragma once

#include <mutex>

#include "repair/changes.hpp"

namespace reparam::occt {

class Workpiece {
 public:
  /// The source must outlive this. Throws Error for bad options.
  Workpiece(Source& origin, const CleanOptions& settings);

  /// Reads it on the first call. Null if that fails. Threads may call these.
  [[nodiscard]] const EdgeGeometry* geometry(std::size_t curve) const;
  [[nodiscard]] const Diagnostic& why_unreadable(std::size_t curve) const { return edges_[curve].failure; }

  /// The faces on a surface of all edges that can be read.
  [[nodiscard]] std::vector<EdgeOnFace> edges_on(std::size_t surface) const;

  Source& source;
  const Inventory& inventory;
  const CleanOptions options;
  const double tolerance;                           ///< The one that the options mean for this model.
  std::vector<std::vector<std::size_t>> curves_on;  ///< Each surface.
  std::vector<std::shared_ptr<const SurfaceRepair>> surfaces;  ///< What they are to become.

 private:
  struct Slot {
    std::once_flag read;
    std::optional<EdgeGeometry> geometry;
    Diagnostic failure;
  };
  mutable std::vector<Slot> edges_;
};

}  // namespace reparam::occt
