// The entities of AP203, AP214 and AP242 that may depend on a curve without keeping it from changing.
#pragma once

#include "step/records.hpp"

namespace reparam::occt::step {

/// What a record does with the geometry that it refers to.
enum class Role {
  kUnknown,
  kAnnotation,
  kSweepOrOffset,  ///< Its shape or its parameters come from a curve's parameter or derivatives.
  // These share a curve's parameter, or give values of it.
  kSurfaceCurve,
  kTrimmedCurve,
  kPointOnCurve,
  kEdge,
  // These have a parameter that derives from the curve's.
  kSegment,
  kDerivedCurve,  ///< A composite curve or a replica.
  // These need only the shape.
  kBoundedSurface,  ///< It keeps the parameters of its basis, whatever its boundaries do.
  kAggregate,       ///< Topology, a set, a solid or an instance.
  kRepresentation,
  kParameterSpace,  ///< The representation of a pcurve.
  kDescription,     ///< A style, a layer, an identifier, or a link from a mesh or a tolerance.
};

/// A complex instance has a role only if all its parts are known and agree.
Role role_of(const Records& records, Index record);

}  // namespace reparam::occt::step
