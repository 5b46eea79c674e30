// A polynomial spline with simple knots while the lean fit works on it, or some consecutive spans of one.
#pragma once

#include <algorithm>
#include <array>
#include <span>

#include "fit/spline.hpp"

namespace reparam::detail {

struct TrialSpline : Spline {
  /// Periodic on [0, 1]. The first `degree` poles are then repeated at the end.
  bool closed = false;
  /// How many poles may not move, at the start and at the end, and as many breaks. It is 1 at an end of an
  /// open curve. Where the rest of a curve joins on it is the degree, so that the rest stays as it is.
  std::array<std::size_t, 2> held = {};

  /// The breaks rise from 0 to 1. The poles are left at zero.
  static TrialSpline on(int degree, const std::vector<double>& breaks, bool closed);

  [[nodiscard]] std::size_t distinct_poles() const { return closed ? spans() : poles.size(); }
  [[nodiscard]] Interval domain() const { return {knots[degree], knots[poles.size()]}; }

  /// The first and the last break that may move or go. Break j is the start of span j.
  [[nodiscard]] std::size_t first_free() const { return std::max<std::size_t>(held[0], 1); }
  [[nodiscard]] std::size_t last_free() const { return spans() - std::max<std::size_t>(held[1], 1); }

  /// The span that holds t, or the nearest, by a walk from another.
  [[nodiscard]] std::size_t locate(double t, std::size_t from) const {
    while (from > 0 && t < knots[from + degree]) --from;
    while (from + 1 < spans() && t >= knots[from + degree + 1]) ++from;
    return from;
  }

  /// The point and the derivative of span j at t.
  [[nodiscard]] std::array<Vec, 2> jet(std::size_t j, double t) const;
  /// Of one degree less, with the same spans.
  [[nodiscard]] TrialSpline derivative() const;
  /// The step of the parameter that goes with the leg from pole i to the next.
  [[nodiscard]] double leg_step(std::size_t i) const {
    return (knots[i + degree + 1] - knots[i + 1]) / degree;
  }

  /// The spans from `first` up to `last`.
  [[nodiscard]] TrialSpline part(std::size_t first, std::size_t last) const;
  /// Puts back what became of that part.
  void replace(std::size_t first, std::size_t last, const TrialSpline& part);
  /// Adds what became of the part that follows this one.
  void append(const TrialSpline& next);

  /// Takes out a break and a pole. The shape is then only a guess.
  void remove_break(std::size_t j);
  /// Has a closed spline repeat its breaks and its first poles again.
  void wrap();
};

}  // namespace reparam::detail
