// A curve to clean, whatever it was taken from, and what became of it. These are plain values, so that
// threads can share them.
#pragma once

#include <optional>

#include "geometry/pcurve.hpp"
#include "reparam/occt/report.hpp"

namespace reparam::occt {

/// Lengths are in the unit of the tolerance, which is the millimetre for a file.
struct Job {
  CurveName id;
  Curve curve;
  double unit = 1;          ///< The length of the curve's own unit.
  double slack = 0;         ///< How far the curve is from the real one.
  double uncertainty = 0;   ///< What its file declares. Zero if none.
  double declared_gap = 0;  ///< An edge's tolerance. Zero if it is no edge of a shape.
  double roundoff = 0;      ///< What the place of such an edge may add to its gaps.
  bool bounds_faces = false;
  /// An importer may put its own pcurves in place of those of its file, as that for STEP does.
  bool pcurves_at_risk = false;
  bool seam = false;      ///< One face has it on both sides.
  bool in_model = false;  ///< As opposed to a list of curves, on which nothing depends.
  /// Edges use parts of it. For those to be even, the whole has to be within half the speed tolerance.
  bool used_in_part = false;
  std::string obstacle = {};  ///< Why it has to stay as it is, if it has to.
};

/// The faces that a curve bounds.
struct Sides {
  std::vector<Pcurve> pcurves = {};
  std::vector<BareFace> bare_faces = {};
};

inline constexpr std::string_view kSingularSurface =
    "one of its surfaces is singular along it, or of an unknown class";

struct Done {
  Result result;                    ///< In the curve's unit.
  std::vector<Curve> pcurves = {};  ///< In place of the old ones.
  /// For each bare face, the pcurve that it is to get, if any.
  std::vector<std::optional<Curve>> added_pcurves = {};
  double gap_growth = 0;
  std::optional<double> gap = {};  ///< To the faces that it has a pcurve on, and to planes.
  bool gap_sampled = false;        ///< One of its surfaces allows no bound on those two.
  std::string unproven = {};       ///< Why `gap` is not a proven bound for all of its faces, if it is not.
  bool projected = false;
  double trace_move = 0;  ///< Of the pcurves that are its master, at most.
  bool spared = false;    ///< It was left as it is to avoid harm, and `force` would change it.

  [[nodiscard]] bool changed() const { return result.certificate.changed(); }
};

}  // namespace reparam::occt
