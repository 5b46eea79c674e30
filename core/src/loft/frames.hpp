// Matched sections at common samples, with the planes that they lie in or near.
#pragma once

#include "algebra/vec.hpp"
#include "reparam/match.hpp"

namespace reparam::detail {

struct Frame {
  std::vector<double> places;
  std::vector<Vec> points;
  std::vector<Vec> tangents;  ///< Unit vectors, or zero where the section stands still.
  Vec centre{};
  /// The vector area. An open section is closed by its chord.
  Vec area{};
  double length = 0;
  bool closed = false;
  bool point = false;

  /// Whether it encloses no area to speak of: it is a point or a line.
  [[nodiscard]] bool flat() const;
};

std::vector<Frame> frames_of(const Matching& matching);

/// The mean distance between points of equal parameter.
double mean_distance(const Frame& a, const Frame& b);

}  // namespace reparam::detail
