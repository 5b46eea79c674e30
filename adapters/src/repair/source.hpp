// A model as a repair sees it, whatever it was taken from: a shape, or a STEP, IGES or JSON file. A source
// says what there is and what depends on it. It repairs nothing.
#pragma once

#include <functional>
#include <map>
#include <set>

#include "batch/naming.hpp"
#include "geometry/edge_on_face.hpp"
#include "geometry/used_surface.hpp"
#include "pcurves/surface_map.hpp"

namespace reparam::occt {

/// What a source is to list.
enum class Scope : std::uint8_t {
  kSplines,  ///< Its spline curves.
  kAll,      ///< Also its free-form surfaces, and every other curve that bounds a face.
};

/// The entities of a file from which an importer makes some edges and their faces.
struct Topology {
  std::set<EntityId> edges = {};
  std::set<EntityId> faces = {};
};

/// What OCCT's importer makes of the edges on a file's curve, by samples.
struct ImportedEdge {
  double gap = 0;
  bool off = false;                    ///< Its gap is wider than the tolerance that it gets.
  std::optional<Interval> range = {};  ///< In the importer's parameter, if there is just one edge.
};

/// Lengths are in the unit of the tolerance, which is the millimetre for a file.
struct SourceCurve {
  CurveName id;
  std::optional<Curve> spline = {};  ///< If it is one. In its own unit.
  double unit = 1;                   ///< The length of that unit, in the curve's largest instance.
  double slack = 0;                  ///< How far `spline` is from the real curve.
  double uncertainty = 0;            ///< What its file declares. Zero if none.
  EntityId context = 0;              ///< The entity that declares it, if an edit can raise it.
  double declared_gap = 0;           ///< An edge's tolerance. Zero if it is no edge of a shape.
  double roundoff = 0;               ///< What the place of such an edge may add to its gaps.
  bool in_model = false;             ///< As opposed to a list of curves, on which nothing depends.
  bool bounds_faces = false;
  bool seam = false;  ///< One face has it on both sides.
  /// Edges use parts of it. For those to be even, the whole has to be within half the speed tolerance.
  bool used_in_part = false;
  /// OCCT's checks look at all of a curve, and this one has a C0 knot, if only outside the part in `spline`.
  bool c0 = false;
  Diagnostic obstacle = {};             ///< Why it has to stay as it is, if it has to.
  Diagnostic stays_spline = {};         ///< Why it cannot become a line or a circle, if it cannot.
  std::set<std::size_t> surfaces = {};  ///< The free-form ones that it lies on.
  Topology topology = {};
  // What earlier passes over the same file have spent of the tolerance.
  double trace_move = 0;
  double gap_growth = 0;
  std::optional<ImportedEdge> imported = {};  ///< Once its file has been imported.
};

/// A spline surface, or one that is swept from a spline. With the option `analytic`, any other sweep too.
struct SourceSurface {
  CurveName id;
  Handle(Geom_Surface) surface;  ///< In its own coordinates.
  double unit = 1;               ///< In millimetres, at the largest scale of its instances.
  Diagnostic obstacle = {};      ///< Why it has to stay as it is, if it has to.
  Diagnostic pinned = {};        ///< Why it has to keep its parameters, if it has to.
  /// All that lie on it, each with its name. Its parameters change only if every one of them follows.
  std::map<EntityId, std::string> pcurves = {};
  Topology topology = {};
  // Only with the option `analytic`.
  std::optional<UsedSurface> used = {};
  Diagnostic stays_free_form = {};  ///< Why it cannot become an analytic surface, if it cannot.
};

struct Inventory {
  std::vector<SourceCurve> curves = {};
  std::vector<SourceSurface> surfaces = {};
  double diagonal = 0;
  /// The model needs no pcurves, so those of an analytic form are dropped instead of being fitted anew.
  bool derives_pcurves = false;
  std::vector<Diagnostic> warnings = {};
  /// The name and the fault of each curve of a model that cannot be read, and so is not listed.
  std::vector<Diagnostic> broken_curves = {};

  /// Runs `action`, which reads a curve. An Error from it is noted, and spares the rest of the model.
  void try_reading(const CurveName& id, const std::function<void()>& action) {
    if (Diagnostic fault = failure_of([&] { naming(id, action); }); !fault.empty())
      broken_curves.push_back(std::move(fault));
  }
};

/// The diagonal of the box around the poles of the splines, in the unit of the tolerance.
double diagonal_of(const std::vector<SourceCurve>& curves);

/// A curve with its faces.
struct EdgeGeometry {
  EdgeCurve curve = {};
  /// The same curve, or a spline close to it, if a face is bare. It steers the search for a pcurve.
  std::optional<Curve> spline = {};
  std::vector<EdgeOnFace> faces = {};
  Diagnostic pinned = {};  ///< Why the curve has to keep its parameter, if it has to.
};

class Source {
 public:
  virtual ~Source() = default;

  /// Called at most once for a curve, on any thread. Throws Error if it cannot be had.
  virtual EdgeGeometry geometry(std::size_t curve) = 0;

  /// Why the model cannot hold this spline in place of a curve, or this surface. Nothing if it can. Threads
  /// may call these.
  [[nodiscard]] virtual Diagnostic objection(std::size_t /*curve*/, const Curve& /*spline*/) const {
    return {};
  }
  [[nodiscard]] virtual Diagnostic surface_objection(const Handle(Geom_Surface) & /*surface*/) const {
    return {};
  }

  Inventory inventory;
};

}  // namespace reparam::occt
