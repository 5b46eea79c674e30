// A map whose s is a polynomial in t, piece by piece. It pairs the points of an input with those of a refit,
// and is smooth even where the input stops. For the other direction, t as a function of s, see
// substitution.hpp.
#pragma once

#include <array>
#include <vector>

#include "algebra/bernstein.hpp"
#include "maps/map.hpp"

namespace reparam::detail {

/// One polynomial piece of a coupling.
struct MapSegment {
  /// A higher degree needs fewer segments, but multiplies the degree of what each proof subdivides.
  static constexpr int kMaxDegree = 5;

  Interval t;
  Interval s;
  /// The share of `s` as a function of the share of `t`: Bernstein coefficients that rise from 0 to 1.
  int degree = 1;
  std::array<double, kMaxDegree + 1> shape = {0, 1};

  [[nodiscard]] std::span<const double> coefficients() const {
    return {shape.data(), static_cast<std::size_t>(degree) + 1};
  }
  [[nodiscard]] double forward(double at) const;
  [[nodiscard]] double inverse(double at) const;
  [[nodiscard]] double slope(double at) const;

  /// The part between two of its points.
  [[nodiscard]] MapSegment part(Interval new_t, Interval new_s) const;

  /// Makes the coefficients rise from 0 to 1, where roundoff or interpolation broke their order.
  void enforce_order();
};

class Coupling final : public Map {
 public:
  /// Each segment starts where the one before it ends.
  explicit Coupling(std::vector<MapSegment> segments) : segments_(std::move(segments)) {}

  [[nodiscard]] const std::vector<MapSegment>& segments() const { return segments_; }
  [[nodiscard]] Interval domain() const override {
    return {segments_.front().t.lower, segments_.back().t.upper};
  }
  [[nodiscard]] Interval range() const override {
    return {segments_.front().s.lower, segments_.back().s.upper};
  }

  /// The segment that holds t. At the end of one, `from_left` picks that one.
  [[nodiscard]] const MapSegment& segment_at(double t, bool from_left = false) const;
  [[nodiscard]] double forward(double t) const override { return segment_at(t).forward(t); }
  [[nodiscard]] double inverse(double s) const override;

  /// The part over a range of t inside the domain.
  [[nodiscard]] Coupling part(Interval t) const;

 private:
  std::vector<MapSegment> segments_;
};

}  // namespace reparam::detail
