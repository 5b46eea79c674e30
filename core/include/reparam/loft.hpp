// The surface through sections, and along guides. Its u is the sections' parameter, and its v runs from 0 at
// the first section to 1 at the last.
#pragma once

#include "reparam/match.hpp"
#include "reparam/surface.hpp"

namespace reparam {

/// The way in which a loft runs at one end, seen from the first section towards the last.
struct EndTangent {
  /// Without one, it is normal to the section's plane.
  std::optional<Point> direction = {};
};

struct LoftOptions {
  /// Straight from each section to the next, with a crease at each.
  bool ruled = false;
  /// From the last section back to the first. A last one that lies on the first is left out of the skin.
  /// A twisted ring closes on another corner, and its surface is then not periodic.
  bool ring = false;
  /// With plane caps, for closed sections.
  bool solid = false;
  std::optional<EndTangent> start_tangent = {};
  std::optional<EndTangent> end_tangent = {};
  /// Curves that cross every section once, in any order and direction. The sections are sorted along them.
  std::vector<Section> guides = {};
  /// Adds the mirror image in the plane y = 0, in which the open sections have one end. A solid gets a deck
  /// between their other ends. The wall's u and its corners then run on past the domain of the sections.
  bool mirror = false;
};

/// The surface through the outer curves of the sections, or through one hole of each.
struct Wall {
  /// In the order of the loft.
  Matching matching;
  std::vector<std::string> names;
  /// C2 with the smooth method, except at the corners of the matching and at the creases.
  Surface surface;
  /// The v of each section.
  std::vector<double> stations;
  /// 0, 1, and between them each v at which a ruled loft has a section, or a guide has a corner.
  std::vector<double> creases;
  /// Whether the normal, the derivative by u times that by v, points out of the material.
  bool outward = true;
};

/// The plane that closes an end of a solid.
struct Cap {
  Point origin;
  Point normal;    ///< Out of the material.
  double gap = 0;  ///< How far the walls' ends may lie from it.
};

struct Loft {
  /// The outer one first.
  std::vector<Wall> walls = {};
  /// The index among the inputs of each section, in the order of the loft.
  std::vector<std::size_t> order = {};
  bool ring = false;
  bool solid = false;
  /// At the start and the end of a solid, unless that is a point or a line.
  std::array<std::optional<Cap>, 2> caps = {};
  /// With guides: proven bounds on how far each section, in the order of the loft, and each guide lie from
  /// the surface. A guide counts from the first section to the last.
  std::vector<double> section_distances = {};
  std::vector<double> guide_distances = {};
  /// Where the surface folds, crosses itself or misses a curve. Folds and crossings are searched for on a
  /// mesh and confirmed on the surface, so one that is listed is real, but a very small one may be
  /// overlooked.
  std::vector<std::string> faults = {};
  /// The messages above, as data.
  std::vector<Diagnostic> fault_data = {};
};

/// Matches the sections and skins them. Throws Error, with names and places, for curves or options that give
/// no loft.
[[nodiscard]] REPARAM_API Loft loft(std::span<const Section> sections, const MatchOptions& match_options = {},
                                    const LoftOptions& options = {});

/// Skins sections that are matched already, which leaves no room for guides.
[[nodiscard]] REPARAM_API Loft skin(const Matching& matching, const LoftOptions& options = {});

}  // namespace reparam
