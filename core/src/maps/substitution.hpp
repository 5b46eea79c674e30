// A map whose t is a rational function of s, piece by piece. A curve composed with it is a NURBS again.
#pragma once

#include <vector>

#include "curve/piecewise_bezier.hpp"
#include "maps/map.hpp"

namespace reparam::detail {

/// The share of `t` is f / (f + g), as a function of the share of `s`. The Bernstein coefficients of f and g
/// are not negative; f starts at zero, and g ends there.
struct Piece {
  Interval s;
  Interval t;
  std::vector<double> f = {0, 1};
  std::vector<double> g = {1, 0};
  /// If the piece stands for a part of a given function: a bound on how far roundoff has put its t from that.
  double drift = 0;
  /// If less than that: the drift at the piece's start, from which it grows by at most (degree + 2) times
  /// `drift` over the piece.
  double start_drift = kInfinity;

  /// The linear rational function whose slope at the start is `rate` times its mean.
  static Piece moebius(Interval s, Interval t, double rate) { return {s, t, {0, rate}, {1, 0}}; }

  [[nodiscard]] int degree() const { return static_cast<int>(f.size()) - 1; }
  [[nodiscard]] double value(double at) const;
  [[nodiscard]] double slope(double at) const;

  /// The share of `s` at which the value is `at`.
  [[nodiscard]] double share_at(double at) const;

  /// The part between two shares of `s`, at which it has the ends of `values`.
  [[nodiscard]] Piece part(Interval shares, Interval values) const;

  /// This becomes its part after the share `u`, where it has the value `at`, and the part before is returned.
  Piece split_off(double u, double at);
};

class Substitution final : public Map {
 public:
  /// Each piece starts where the one before it ends. They have one degree.
  explicit Substitution(std::vector<Piece> pieces) : pieces_(std::move(pieces)) {}

  /// A clamped scalar function that does not fall. Throws Error, which calls it `name`, if it does. `drift`
  /// is how far its values are already from those that it stands for.
  static Substitution of(const Curve& function, std::string_view name, double drift = 0);

  [[nodiscard]] const std::vector<Piece>& pieces() const { return pieces_; }
  [[nodiscard]] int degree() const { return pieces_.front().degree(); }
  [[nodiscard]] Interval domain() const override { return {pieces_.front().t.lower, pieces_.back().t.upper}; }
  [[nodiscard]] Interval range() const override { return {pieces_.front().s.lower, pieces_.back().s.upper}; }
  [[nodiscard]] double forward(double t) const override;
  [[nodiscard]] double inverse(double s) const override;

  /// The piece that holds s. At the end of one, `from_left` picks that one.
  [[nodiscard]] const Piece& piece_at(double s, bool from_left = false) const;

  /// A slightly different map, whose joints lie on the path's knots where they nearly did. Cutting it leaves
  /// no slivers.
  [[nodiscard]] Substitution snapped_to(const PiecewiseBezier& path) const;

  /// The part over the path's domain, with a piece for each span of the path that it visits. A piece too
  /// short for the numbers of s may come out empty.
  [[nodiscard]] Substitution cut_for(const PiecewiseBezier& path) const;

  /// With pieces that end at these rising values of s too. An end within `snap` of one moves there.
  [[nodiscard]] Substitution cut_at(const std::vector<double>& places, double snap) const;

 private:
  std::vector<Piece> pieces_;
};

/// The path on a piece that lies within one span, relative to the origin of that span, which is returned too.
std::pair<Bezier, std::size_t> composed(const PiecewiseBezier& path, const Piece& piece);

}  // namespace reparam::detail
