// A model's file as `heal` sees it, whatever its format: free-form surfaces, and curves with their pcurves.
#pragma once

#include <cstdint>
#include <map>
#include <set>

#include "edit/curve_file.hpp"
#include "heal/pcurves.hpp"

namespace reparam::occt {

/// The id of a STEP record, or the number of an IGES entity. Never zero.
using EntityId = std::uint64_t;

/// The entities of which an importer makes the edges and the faces that a change bears on.
struct Topology {
  std::set<EntityId> edges = {};
  std::set<EntityId> faces = {};
};

/// A spline surface, or one that is swept from a spline.
struct FileSurface {
  CurveName id;
  Handle(Geom_Surface) surface;  ///< In its own coordinates.
  double unit = 1;               ///< In millimetres, at the largest scale of its instances.
  std::string obstacle = {};     ///< Why it has to stay as it is, if it has to.
  std::string pinned = {};       ///< Why it has to keep its parameters, if it has to.
  /// All that lie on it, each with its label. Its parameters change only if every one of them follows.
  std::map<EntityId, std::string> pcurves = {};
  Topology topology = {};
};

/// A spline, or any other curve that bounds a face.
struct FileCurve {
  CurveName id;
  std::optional<Job> spline = {};
  std::set<std::size_t> surfaces = {};  ///< The `FileSurface`s that it lies on.
  Topology topology = {};
};

struct Inventory {
  Contents contents;  ///< Its warnings and broken curves.
  std::vector<FileSurface> surfaces = {};
  std::vector<FileCurve> curves = {};
  std::vector<std::string> warnings_if_changed = {};
};

/// A curve on one of its surfaces.
struct FileSide {
  Chart chart;
  gp_GTrsf placement = {};                  ///< From the curve's coordinates to the surface's.
  std::optional<std::size_t> surface = {};  ///< If it is a `FileSurface`.
  EntityId entity = 0;                      ///< Of the pcurve that a new one would replace, if there is one.
  /// That pcurve, over the curve's parameters. None if it has parameters of its own.
  std::optional<StandIn> pcurve = {};
  bool writable = false;  ///< The file has a place for a new pcurve.
  bool master = false;    ///< The file prefers that pcurve to the curve in space.
};

struct CurveGeometry {
  EdgeCurve curve;  ///< With the range that its edge uses.
  Curve spline;     ///< The same curve or a stand-in for it, to steer searches.
  bool seam = false;
  std::vector<FileSide> sides = {};
  std::string pinned = {};  ///< Why it has to keep its parameter, if it has to.
};

struct CurveChange {
  std::optional<Result> spline = {};
  std::map<std::size_t, Curve> pcurves = {};  ///< By side.

  [[nodiscard]] bool empty() const { return !spline && pcurves.empty(); }
};

/// By their places in the inventory.
struct Changes {
  std::map<std::size_t, SurfaceRepair> surfaces = {};
  std::map<std::size_t, CurveChange> curves = {};
};

class ModelFile {
 public:
  virtual ~ModelFile() = default;

  /// Called once, and first.
  virtual Inventory read(const CleanOptions& options) = 0;

  /// Called at most once for a curve, and before it changes. Throws Error if it cannot be had.
  virtual CurveGeometry geometry(std::size_t curve) = 0;

  /// Why the file cannot hold this spline in place of a curve. Empty if it can. Threads may call it.
  [[nodiscard]] virtual std::string objection(std::size_t /*curve*/, const Curve& /*spline*/) const {
    return {};
  }

  /// The file's text with the changes in it.
  [[nodiscard]] virtual std::string written(const Changes& changes) const = 0;
};

}  // namespace reparam::occt
