// The entities of an IGES file that need only the shape of what they hold: faces, solids, groups and
// instances. They may scale it, and they may be held by something that forbids a change.
#pragma once

#include <optional>

#include "iges/entities.hpp"

namespace reparam::occt::iges {

/// What an entity, and all that hold it, mean for a curve in it.
struct Holding {
  double scale = 1;       ///< The most that their matrices and scale factors enlarge it.
  std::string part = {};  ///< The name of a subfigure among them.
  Diagnostic obstacle = {};
};

/// Why an entity's own directory entry, or what it points to, keeps the curves in it from changing: it is
/// annotation, or has a view or a property that may hold their parameters. Empty if nothing does.
Diagnostic own_obstacle(const Entities& entities, int entity);

/// A matrix may have a matrix of its own, which OCCT ignores. The most that those of an entity's matrix
/// enlarge it, and at least 1.
double chained_scale(const IGESData_IGESEntity& entity);

class Holders {
 public:
  explicit Holders(const Entities& entities)
      : entities_(&entities), holdings_(entities.records().size() + 1) {}

  /// For one of the entity's `users`. `direct` says that the entity is the curve itself.
  Holding by(int user, int entity, bool direct, int depth = 0);

 private:
  const Holding& above(int entity, int depth);

  const Entities* entities_;
  std::vector<std::optional<Holding>> holdings_;
};

}  // namespace reparam::occt::iges
