// What an edit may do to a curve, whatever the file's format. STEP and IGES each find out how a curve is
// used; what follows from that is decided here.
//
// A curve changes only if every entity that depends on it, at any depth, is of a kind that is known either to
// need nothing but its shape, or to hold parameters that the edit can update.
#pragma once

#include <gp_GTrsf.hxx>

#include "batch/batch.hpp"

namespace reparam::occt {

/// A vertex or a trimming point at which a user of a curve starts or ends.
struct EndPoint {
  gp_Pnt point;
  gp_GTrsf placement = {};  ///< From the curve's coordinates to those of the point.
};

/// The share of a length, or of a domain, by which two numbers that were meant to be equal may differ after a
/// writer has rounded them. Few write less than ten digits.
inline constexpr double kWriterRounding = 1e-9;

/// A scale beyond this is damage, and lengths would overflow in the proofs.
inline constexpr double kLargestScale = 1e15;

/// How a file uses one of its curves.
struct CurveUsage {
  double unit = 1;         ///< In millimetres, with the largest scale between the curve and the model.
  double uncertainty = 0;  ///< In millimetres. Zero if the file declares none.
  std::string obstacle = {};
  bool bounds_faces = false;
  bool seam = false;
  std::vector<double> parameters = {};  ///< Those that other entities give on it.
  std::vector<EndPoint> ends = {};
};

Job job_for(CurveName id, StandIn curve, const CurveUsage& usage, const CleanOptions& options);

/// The spline of a file. Writers join pieces with a knot whose multiplicity exceeds the degree, and list the
/// common pole twice; such a joint becomes an ordinary C0 knot. Throws Error for a curve that truly breaks.
StandIn continuous_spline(Curve::Data data);

/// Takes back each result that OCCT, and so many an importer, could not build.
void decline_unimportable(Batch& batch);

// The reasons for which a curve stays. `entity` is an id with its type, such as "#812 (POINT_ON_CURVE)".
namespace reason {

inline constexpr std::string_view kUnknownScale = "the scale of its instances is unreadable, or has no bound";

/// `through` is what the entity refers to, if that is not the curve itself.
std::string referenced_by(std::string_view entity, std::string_view through = {});
std::string defines(std::string_view entity);
std::string annotation(std::string_view entity);
std::string unreadable(std::string_view entity, std::string_view cause);
std::string too_deep(std::string_view entity);

}  // namespace reason

}  // namespace reparam::occt
