// What an edit may do to a curve, whatever the file's format. STEP and IGES each find out how a curve is
// used; what follows from that is decided here.
//
// A curve changes only if every entity that depends on it, at any depth, is of a kind that is known either to
// need nothing but its shape, or to hold parameters that the edit can update.
#pragma once

#include <gp_GTrsf.hxx>

#include "repair/source.hpp"

namespace reparam::occt {

/// A vertex or a trimming point at which a user of a curve starts or ends.
struct EndPoint {
  gp_Pnt point;
  gp_GTrsf placement = {};  ///< From the curve's coordinates to those of the point.
};

/// A scale beyond this is damage, and lengths would overflow in the proofs.
inline constexpr double kLargestScale = 1e15;

/// How a file uses one of its curves.
struct CurveUsage {
  double unit = 1;         ///< In millimetres, with the largest scale between the curve and the model.
  double uncertainty = 0;  ///< In millimetres. Zero if the file declares none.
  Diagnostic obstacle = {};
  bool bounds_faces = false;
  bool seam = false;
  std::vector<double> parameters = {};  ///< Those that other entities give on it.
  std::vector<EndPoint> ends = {};
};

/// The curve is a spline, or else none.
SourceCurve source_curve(CurveName id, std::optional<Approximation> curve, const CurveUsage& usage,
                         const CleanOptions& options);

/// The spline of a file. Writers join pieces with a knot whose multiplicity exceeds the degree, and list the
/// common pole twice; such a joint becomes an ordinary C0 knot. Throws Error for a curve that truly breaks.
Approximation continuous_spline(Curve::Data data);

/// Why a curve stays that an unknown entity depends on. `entity` is an id with its type, such as
/// "#812 (POINT_ON_CURVE)". `through` is what that refers to, if it is not the curve itself.
Diagnostic referenced_by(std::string_view entity, std::string_view through = {});

}  // namespace reparam::occt
