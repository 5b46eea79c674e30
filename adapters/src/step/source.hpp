// A STEP file that is to be edited, with what its structure means for each curve and surface.
#pragma once

#include "edit/policy.hpp"
#include "step/pcurves.hpp"

namespace reparam::occt::step {

/// The part of a curve that its edge uses.
struct UsedPart {
  Interval range;
  std::optional<Index> trim = {};  ///< A TRIMMED_CURVE between the two.
  bool reversed = false;           ///< That runs against the curve.
};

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

  /// Nothing unless the curve belongs to one edge. The range of one that crosses the ends of a spline has its
  /// upper end below its lower one.
  [[nodiscard]] std::optional<UsedPart> used_part(Index record, const Uses& uses,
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
