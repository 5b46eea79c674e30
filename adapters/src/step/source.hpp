// A STEP file that is to be edited, with what its structure means for each curve and surface.
#pragma once

#include "edit/policy.hpp"
#include "step/pcurves.hpp"

namespace reparam::occt::step {

class Source {
 public:
  /// The text must outlive this. Throws Error if it is broken.
  explicit Source(std::string_view text);
  Source(const Source&) = delete;
  Source& operator=(const Source&) = delete;

  [[nodiscard]] CurveName name_of(Index record) const;

  /// With the scale of its instances in the unit of length.
  [[nodiscard]] Context context_of(Index record) const;

  /// In the context of `user`. Without a surface if its record is broken.
  ParametrizedSurface support_of(Index surface, Index user);

  /// The curve is a spline, or else none.
  [[nodiscard]] SourceCurve curve_of(Index record, std::optional<Approximation> spline, const Uses& uses,
                                     const CleanOptions& options) const;

  /// What in a spline curve's own record keeps it from changing.
  [[nodiscard]] Diagnostic own_obstacle(Index record, const Curve& curve, const CleanOptions& options) const;

  /// The part of a curve that its edge uses. Nothing unless it belongs to one edge, without a trim between
  /// them, or if that edge crosses the ends of a spline.
  [[nodiscard]] std::optional<Interval> used_range(Index record, const Uses& uses,
                                                   const Handle(Geom_Curve) & curve) const;

  /// Nothing unless it is a sound Cartesian point.
  [[nodiscard]] std::optional<gp_Pnt> located(Index point) const;

  const Records records;
  const Contexts contexts;
  PcurvePairer pairer;

 private:
  std::vector<double> scales_;
};

}  // namespace reparam::occt::step
