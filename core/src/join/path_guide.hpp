// The smooth path that a polyline stands for.
#pragma once

#include "join/vertices.hpp"

namespace reparam::detail {

struct PathGuide {
  Curve curve;      ///< On the input's parameter, and the same as the input wherever that is no polyline.
  double distance;  ///< About how far it is from the input. Nothing rests on it.
};

/// The vertices are the input's, with their corners marked. Nothing if no line has a kink to round.
std::optional<PathGuide> guide_through(const MeasuredCurve& input, std::span<const Vertex> vertices,
                                       bool ring);

}  // namespace reparam::detail
