// Points, curves and surfaces of a STEP file (ISO 10303-42), in the file's own units. Each function throws
// Error for a record that is broken.
#pragma once

#include <optional>

#include "geometry/parametrized_surface.hpp"
#include "step/contexts.hpp"

namespace reparam::occt::step {

/// Also gives the number of its coordinates.
Point read_point(const Records& records, Index record, int* dimension = nullptr);

bool is_spline_curve(const Records& records, Index record);

/// The parameters of a spline curve or surface, in the order of a simple record: the name, those of the
/// general kind, those of the knots if it lists any, and the weights if it has any.
struct SplineRecord {
  SplineRecord(const Records& records, Index record, std::string_view kind);

  /// Whether a curve's knots and poles are those of one period, as OCCT keeps them and some writers list
  /// them.
  [[nodiscard]] bool lists_one_period() const;

  Value name;
  Value general;
  Value knots;
  std::optional<Value> weights;
};

/// With an error if its pieces had to be joined.
Approximation read_spline(const Records& records, Index record);

/// Whether a spline's record holds no more than a spline, so that nothing is lost by writing it anew.
bool is_plain_spline(const Records& records, Index record);
bool is_plain_spline_surface(const Records& records, Index record);

/// At the file's parameter t, OCCT's is shift + factor * t.
struct SpaceCurve {
  Handle(Geom_Curve) curve;
  double factor = 1;
  double shift = 0;
};

/// A spline, a line, a circle or an ellipse. Its curve is null for another kind.
SpaceCurve read_curve(const Records& records, Index curve, const Context& context);

/// Where the parameters of a trimmed curve or surface start.
enum class TrimmedParameters {
  kOfBasis,   ///< They are those of its basis, as OCCT has it.
  kFromZero,  ///< They count from its first trim, as ISO 10303-42 has it.
};

/// Its surface is null for a kind that is not known.
ParametrizedSurface read_support(const Records& records, Index surface, const Context& context,
                                 TrimmedParameters trimmed);

/// What lies within `range` of a curve in a surface's parameters. Nothing for a kind that is not known.
std::optional<Approximation> read_pcurve(const Records& records, Index curve, Interval range, double error);

/// The whole of such a curve, or the segments of a composite one. A line, which has no ends, is cut to pass
/// the given points. Throws Error for a kind that is not known.
std::vector<Curve> read_pcurve_pieces(const Records& records, Index curve, const std::vector<gp_XY>& passed);

}  // namespace reparam::occt::step
