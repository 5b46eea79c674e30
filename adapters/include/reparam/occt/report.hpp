// The options and the reports of work on many curves.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "reparam/measure.hpp"
#include "reparam/options.hpp"
#include "reparam/result.hpp"

namespace reparam::occt {

/// Thrown when the progress indicator reports a user's break. Nothing has been changed or written.
class REPARAM_API Cancelled : public Error {
 public:
  Cancelled() : Error("cancelled") {}
};

struct CleanOptions {
  Options curve = {};
  /// Lower the tolerance to 1e-5 of the model's diagonal, if that is less.
  bool scale_tolerance = false;
  /// Let no gap grow past what the model declares: an edge's tolerance, a file's uncertainty.
  bool keep_tolerances = false;
  /// 0 for all cores. The results do not depend on it.
  int threads = 0;
  /// Even out every curve of a model within the tolerance, also where that makes an exact edge or conic
  /// inexact.
  bool force = false;
};

/// The tolerance that the options mean for a model with this diagonal.
[[nodiscard]] REPARAM_API double tolerance_for(const CleanOptions& options, double diagonal);

/// Which curve a line of a report is about. Both are UTF-8.
struct CurveName {
  std::string name;  ///< Such as "edge 12" or "#345", or the curve's own.
  std::string part;  ///< Empty if it has none.
};

struct CurveReport {
  CurveName id;
  /// In the model's unit, which is the millimetre for a file.
  Certificate certificate;
  /// In their own unit and place. For an edge, the part of its curve that it uses.
  Curve before;
  Curve after;
  /// A proven bound on how much the gap to its faces has grown. NaN if a surface allows none.
  double gap_growth = 0;
  /// Whether a pcurve was made anew from the curve, instead of following the map.
  bool projected = false;
  /// A proven bound on |C(t) - S(p(t))| over its faces. None if it is unchanged, bounds no face, or has a
  /// note.
  std::optional<double> gap = {};
  /// Why a changed curve that bounds faces has no such bound.
  std::string gap_note = {};
  /// Whether it was skipped to avoid harm, so that `force` would change it.
  bool spared = false;
};

/// Wall-clock seconds.
struct Times {
  double read = 0;
  double curves = 0;
  double pcurves = 0;
  double model = 0;  ///< Taking it apart, putting it together and checking it.
  double write = 0;
};

struct Report {
  double tolerance = 0;                  ///< The one that was used.
  std::vector<CurveReport> curves = {};  ///< In the input's order.
  std::vector<std::string> warnings = {};
  Times seconds = {};
};

struct CurveSurvey {
  CurveName id;
  Curve curve;
  Inspection inspection;
  std::string obstacle;  ///< Why `clean` would leave it as it is, if the model forbids a change.
};

struct Survey {
  std::vector<CurveSurvey> curves = {};
  std::vector<std::string> warnings = {};
};

}  // namespace reparam::occt
