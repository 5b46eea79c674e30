// Curves through points, or near them.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "reparam/result.hpp"

namespace reparam {

/// The step of the parameter from one point to the next.
enum class Spacing {
  kUniform,      ///< The same for all.
  kChord,        ///< Their distance.
  kCentripetal,  ///< Its square root.
  kCorrelation,  ///< The Mahalanobis distance of the first from the whole cloud (Jalel et al.).
  kAutomatic,    ///< Centripetal, but see `PointOptions::tolerance`.
};

enum class KnotRule {
  kEqual,      ///< At equal steps.
  kAveraged,   ///< Means of neighbouring parameters (de Boor).
  kPiegl,      ///< With equally many parameters in each span. For least squares only.
  kAutomatic,  ///< Averaged, but see `PointOptions::tolerance`.
};

struct PointOptions {
  int dimension = 3;  ///< 2 or 3.
  int degree = 3;
  Spacing spacing = Spacing::kAutomatic;
  KnotRule knots = KnotRule::kAutomatic;
  /// Make the curve periodic. The first point need not be repeated.
  bool closed = false;
  /// Least squares with so many poles, or with as few as keep every point within the tolerance. With neither,
  /// the curve passes through every point. An open curve always passes through the first and the last.
  std::size_t poles = 0;
  /// If `spacing` and `knots` are both automatic, knots go where the error asks for them, each point's
  /// parameter is that of its foot point, and the curve is faired. If either is chosen, both follow their
  /// rules.
  double tolerance = 0;
  /// The curve has a sharp corner at each point where the polygon of the points turns by more degrees than
  /// this. A closed curve then starts at its first corner.
  double corner_angle = 180;
  /// Keep the curve within the box of the points, and straight where they are, with a corner where two such
  /// flats meet. For an open cubic with no given number of poles.
  bool keep_shape = false;
};

struct PointFit {
  /// On a domain of width 1.
  Curve curve;
  /// That of each point.
  std::vector<double> parameters = {};
  /// The largest distance from a point to a point of the curve near it, and the root of the mean square.
  double distance = 0;
  double rms = 0;
  /// `kPartial` if the tolerance was missed.
  Status status = Status::kImproved;
  std::string reason = {};
  /// Repeated points that counted once, and fallbacks that were taken.
  std::vector<std::string> notes = {};
  /// Whether `fit_points` found that the curve crosses itself. The last note then says where, and is a
  /// warning.
  bool crosses_itself = false;
  /// The messages above, as data.
  Diagnostic reason_data = {};
  std::vector<Diagnostic> note_data = {};
};

/// Time and memory are linear in the points. Throws Error for too few points or a singular system.
[[nodiscard]] REPARAM_API PointFit fit_points(std::span<const Point> points,
                                              const PointOptions& options = {});

/// The curve that has these points as its poles, with knots from their spacing. The distances are from each
/// pole to the part of the curve that it acts on.
[[nodiscard]] REPARAM_API PointFit from_control_points(std::span<const Point> points,
                                                       const PointOptions& options = {});

}  // namespace reparam
