// The options and the reports of work on many curves.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "reparam/measure.hpp"
#include "reparam/occt/api.hpp"
#include "reparam/options.hpp"
#include "reparam/result.hpp"

namespace reparam::occt {

/// Thrown when the progress indicator reports a user's break. Nothing has been changed or written.
class REPARAM_OCCT_API Cancelled : public Error {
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
  /// For `heal`: split faces and edges at the creases and corners that remain.
  bool split_creases = false;
  /// For `clean`: merge each smooth stretch of a chain of free edges into one edge, as `reparam::join` does.
  bool join = false;
  /// For `heal`: join loose faces and open shells, and make a solid of each shell that closes.
  bool sew = false;
  /// The widest gap that sewing may bridge. Zero for the least that closes the model.
  double sew_tolerance = 0;
  /// For `heal`: replace splines by the lines, circles, planes and quadrics or tori that they are.
  bool analytic = false;
  /// For `inspect` and `heal`: run OCCT's checks on each body of the model or of the result, for a verdict.
  bool diagnose = false;
};

/// The tolerance that the options mean for a model with this diagonal.
[[nodiscard]] REPARAM_OCCT_API double tolerance_for(const CleanOptions& options, double diagonal);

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
  /// How many edges `join` has merged into this curve, which is then named after the first. Otherwise 0.
  std::size_t joined = 0;
  /// The message above, as data.
  Diagnostic gap_note_data = {};
};

/// What `heal` did to a spline surface, or to one that is swept from a spline. It is named by its first face.
struct SurfaceReport {
  CurveName id = {};
  Status status = Status::kUnchanged;
  std::string reason = {};  ///< Why C0 knots remain, if they do.
  double deviation = 0;     ///< A proven bound on how far it moved.
  std::size_t poles_before = 0;
  std::size_t poles_after = 0;
  /// The message above, as data.
  Diagnostic reason_data = {};
};

/// A spline or a sweep that `heal` has found to be analytic.
struct FormReport {
  CurveName id = {};
  bool is_surface = false;
  /// "line", "circle", "plane", "cylinder", "sphere", "cone" or "torus". Empty if it had to stay as it was.
  std::string form = {};
  double deviation = 0;    ///< A proven bound on how far it moved.
  Diagnostic reason = {};  ///< Why it had to stay.
};

/// A chain of edges that each bound only one face.
struct Opening {
  std::string part = {};
  Point place = {};   ///< The middle of the box around it.
  double width = 0;   ///< How far its two sides are apart at most, by samples.
  double length = 0;  ///< Of all its edges.
};

struct SewingReport {
  double tolerance = 0;    ///< The least that did all that was done.
  double gap = 0;          ///< A proven bound on the widest gap that was bridged.
  std::size_t edges = 0;   ///< Those that now join two faces.
  std::size_t solids = 0;  ///< Those that were made.
  std::size_t voids = 0;
  std::size_t reoriented = 0;  ///< Invalid bodies that a new order or direction of their parts made valid.
  std::vector<Opening> openings = {};  ///< The widest first.

  [[nodiscard]] bool changed() const { return edges + solids + reoriented > 0; }
};

/// From the best to the worst.
enum class Verdict : std::uint8_t {
  kSound,      ///< Valid, and passes OCCT's Boolean check in all the modes that FreeCAD runs.
  kUnchecked,  ///< The check ran out of its budget.
  kMendable,   ///< It has a fault that `heal` can mend.
  kBroken,     ///< It has only faults that `heal` cannot mend.
};

[[nodiscard]] constexpr std::string_view to_string(Verdict verdict) {
  constexpr std::array kWords = {"sound", "unchecked", "mendable", "broken"};
  return kWords.at(static_cast<std::size_t>(verdict));
}

/// A solid, or a shell, a face, a wire or an edge that is part of nothing larger.
struct BodyReport {
  CurveName id = {};
  Verdict verdict = Verdict::kSound;
  std::vector<Diagnostic> faults = {};
};

struct Diagnosis {
  Verdict verdict = Verdict::kSound;  ///< The worst of the bodies'.
  std::vector<BodyReport> bodies = {};
  /// What `heal` needs to mend the mendable bodies: the command line's names of options, and "brep" for that
  /// format.
  std::vector<std::string> needs = {};
  /// What is no fault, and which an option of `heal` would improve.
  std::vector<Diagnostic> hints = {};
};

struct ToleranceChanges {
  std::size_t lowered = 0;
  std::size_t raised = 0;
};

/// What `heal` did about the gaps between edges and their faces.
struct GapRepairs {
  std::size_t pcurves = 0;   ///< Those that were out of step, and have been fitted anew.
  std::size_t wide = 0;      ///< Edges whose gap is still wider than the tolerance.
  std::size_t unproven = 0;  ///< Edges whose gap could only be sampled.
  ToleranceChanges edges = {};
  ToleranceChanges vertices = {};
  /// STEP and IGES store no tolerances. These edges would have got a false one from OCCT's importer, and now
  /// get a true one.
  std::size_t true_on_import = 0;
  /// What the uncertainty of a STEP file was raised to, at most. Zero if it stays.
  double uncertainty = 0;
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
  // Only `heal` fills these.
  std::vector<SurfaceReport> surfaces = {};
  std::optional<GapRepairs> gaps = {};
  std::size_t new_faces = 0;  ///< From splitting creases.
  std::size_t new_edges = 0;

  /// A file may say that an edge is given by a pcurve, in preference to its curve in space. This is a proven
  /// bound on how far any such pcurve has moved its edge.
  double pcurve_deviation = 0;
  /// The messages above, as data.
  std::vector<Diagnostic> warning_data = {};

  std::vector<FormReport> forms = {};       ///< With the option `analytic`.
  std::optional<SewingReport> sewing = {};  ///< With the option `sew`.
  std::optional<Diagnosis> diagnosis = {};  ///< Of the result, with the option `diagnose`.
};

struct CurveSurvey {
  CurveName id;
  Curve curve;
  Inspection inspection;
  std::string obstacle;  ///< Why `clean` would leave it as it is, if the model forbids a change.
  /// The message above, as data.
  Diagnostic obstacle_data = {};
};

/// A face whose surface OCCT takes for C0.
struct SurfaceSurvey {
  CurveName id = {};
  std::size_t c0_knots = 0;
  std::size_t creases = 0;  ///< Those of them at which it truly folds.
};

/// An edge that lies further from a face than it declares, or than the tolerance.
struct GapSurvey {
  CurveName id;
  double gap;
  bool proven;  ///< Otherwise it is sampled.
  double declared;
};

struct Survey {
  std::vector<CurveSurvey> curves = {};
  std::vector<std::string> warnings = {};
  /// Of the model as OCCT imports it.
  std::vector<SurfaceSurvey> c0_faces = {};
  std::vector<GapSurvey> gaps = {};
  /// The messages above, as data.
  std::vector<Diagnostic> warning_data = {};
  std::optional<Diagnosis> diagnosis = {};  ///< With the option `diagnose`.
};

}  // namespace reparam::occt
