#include "iges/iges_file.hpp"

#include <Geom_Circle.hxx>
#include <IGESGeom_CircularArc.hxx>
#include <algorithm>
#include <mutex>
#include <numbers>

#include "edit/pcurve_policy.hpp"
#include "edit/warnings.hpp"
#include "geometry/exact_curve.hpp"
#include "geometry/knots.hpp"
#include "geometry/transform.hpp"
#include "iges/splines.hpp"
#include "iges/surfaces.hpp"
#include "reparam/occt/curves.hpp"
#include "say.hpp"

namespace reparam::occt {
namespace {

/// Counterclockwise, and a whole circle if its ends meet.
EdgeCurve arc_of(const IGESGeom_CircularArc& arc) {
  const auto angle = [&](const gp_Pnt2d& end) {
    return std::atan2(end.Y() - arc.Center().Y(), end.X() - arc.Center().X());
  };
  Interval range = {angle(arc.StartPoint()), angle(arc.EndPoint())};
  if (range.width() <= kWriterRounding) range.upper += 2 * std::numbers::pi;
  const gp_Ax2 axes({arc.Center().X(), arc.Center().Y(), arc.ZPlane()}, gp::DZ(), gp::DX());
  return {new Geom_Circle(axes, arc.Radius()), range};
}

class IgesFile final : public FileSource {
 public:
  IgesFile(std::string_view text, const CleanOptions& options, Scope scope, TranslatorLock lock)
      : source_(text, std::move(lock)) {
    inventory.warnings = source_.warnings();
    iges::Holders holders(entities_);
    std::set<int> profiles;
    for (int entity = 1; scope == Scope::kAll && entity <= records_.size(); ++entity) {
      std::optional<iges::FreeFormSurface> surface = iges::read_surface(source_, holders, entity);
      if (!surface) continue;
      if (surface->profile != 0 && entities_.users(surface->profile).size() == 1)
        profiles.insert(surface->profile);
      surface_index_[entity] = surfaces_.size();
      inventory.surfaces.push_back(surface->file);
      surfaces_.push_back(std::move(*surface));
    }
    for (int entity = 1; entity <= records_.size(); ++entity) {
      const int type = records_.type(entity);
      const bool analytic = type == iges::kCircularArc || (type == iges::kLine && records_.form(entity) == 0);
      if ((type == iges::kSpline && !profiles.contains(entity)) || (analytic && scope == Scope::kAll))
        add_curve(entity, holders, options);
    }
    inventory.diagonal = diagonal_of(inventory.curves);
  }

  EdgeGeometry geometry(std::size_t curve) override {
    const std::lock_guard lock(mutex_);
    Entry& entry = curves_[curve];
    EdgeGeometry found = {{}, inventory.curves[curve].spline};
    if (const auto arc = entities_.get<IGESGeom_CircularArc>(entry.entity)) {
      found.curve = arc_of(*arc);
      found.spline = spline_along(found.curve.curve, found.curve.range);
    } else {
      if (!found.spline) found.spline = iges::read_curve(records_, entry.entity, 3).curve;
      found.curve = {to_occt(*found.spline), found.spline->domain()};
    }
    for (const iges::Side& side : entry.uses.sides) add_face(entry, side, found);
    return found;
  }

  [[nodiscard]] std::string written(const Changes& changes) const override {
    std::map<int, iges::Replacement> replacements;
    for (const auto& [i, repair] : changes.surfaces)
      replacements.insert(iges::replacement(records_, surfaces_[i], *repair));
    for (const auto& [i, repair] : changes.curves) {
      const Entry& entry = curves_[i];
      if (repair->changes_curve())
        replacements[entry.entity] = iges::replacement(records_, entry.entity, repair->spline->curve);
      for (std::size_t k = 0; k < repair->faces.size(); ++k) {
        if (!repair->faces[k].new_pcurve) continue;
        const EdgeOnFace& face = repair->faces[k].face;
        const Curve pcurve = to_curve_2d(face.pcurve);
        const auto entity = static_cast<int>(face.entity);
        replacements[entity] = iges::replacement(
            records_, entity,
            entry.reversed[k] ? rescaled(pcurve, face.range.upper, face.range.lower) : pcurve);
      }
    }
    return records_.with(replacements);
  }

  [[nodiscard]] std::vector<Diagnostic> warnings_about(const Changes& changes) const override {
    return warnings_of_unpaired_pcurves(
        inventory, changes, [](EntityId entity) { return iges::name_of(static_cast<int>(entity)); });
  }

 private:
  struct Entry {
    int entity;
    iges::Uses uses;
    std::vector<bool> reversed = {};  ///< For each face, whether the pcurve runs against the curve.
  };

  void add_curve(int entity, iges::Holders& holders, const CleanOptions& options) {
    Entry entry = {entity, iges::uses_of(entities_, holders, entity)};
    const CurveName id = source_.name(entity, entry.uses.part);
    inventory.try_reading(id, [&] {
      std::optional<Approximation> spline;
      if (records_.type(entity) == iges::kSpline) spline = iges::read_curve(records_, entity, 3);
      if (entry.uses.in_parameter_space || (!spline && entry.uses.sides.empty())) return;
      source_.add_own_traits(entity, entry.uses);
      SourceCurve curve = source_curve(id, std::move(spline), source_.usage_of(entry.uses), options);
      for (const iges::Side& side : entry.uses.sides) {
        if (surface_index_.contains(side.surface)) curve.surfaces.insert(surface_index_.at(side.surface));
        curve.topology.faces.merge(iges::faces_on(entities_, side.surface));
      }
      curves_.push_back(std::move(entry));
      inventory.curves.push_back(std::move(curve));
    });
  }

  /// A surface that may change is taken as the file has it, and any other as OCCT translates it.
  EdgeOnFace bare_face(const Entry& entry, const iges::Side& side) {
    const auto index = surface_index_.find(side.surface);
    const iges::FreeFormSurface* own = index == surface_index_.end() ? nullptr : &surfaces_[index->second];
    if (own == nullptr || !own->file.obstacle.empty())
      return {source_.support_of(side, {}, entry.uses), source_.to_millimetres(side)};
    const gp_GTrsf matrix = entities_.get(side.surface)->Location();
    const gp_Mat inverse = matrix.VectorialPart().Inverted();
    const gp_GTrsf back(inverse, matrix.TranslationPart().Reversed().Multiplied(inverse));
    const double unit = std::max(own->file.unit, entities_.global().UnitValue() * entry.uses.scale);
    return {.support = {own->file.surface, own->to_uv, unit},
            .placement = back.Multiplied(side.placement),
            .surface = index->second};
  }

  /// A pcurve over the domain of its curve. Its own range need not be that, nor its direction.
  struct Pairing {
    int entity;
    bool reversed;
    PcurvePiece piece;
  };

  PcurvePiece piece_of(const iges::PlacedCurve& pcurve, ParametrizedSurface support) {
    support.to_uv.Multiply(iges::in_plane(pcurve.placement));
    return {entities_.pcurve(pcurve.entity).curve, std::move(support)};
  }

  /// Both ways round, if it is of a kind that can be rewritten.
  std::vector<Pairing> pairings(const iges::PlacedCurve& pcurve, const EdgeOnFace& face, Interval domain) {
    const int type = records_.type(pcurve.entity);
    if (type != iges::kSpline && type != iges::kLine) return {};
    const auto [own, support] = piece_of(pcurve, face.support);
    return {{pcurve.entity, false, {rescaled(own, domain.lower, domain.upper), support}},
            {pcurve.entity, true, {rescaled(own, domain.upper, domain.lower), support}}};
  }

  /// The pcurve on this side that is to share the curve's parameter. Nothing if they all keep their own.
  /// Throws Error if they can neither follow nor be left.
  std::optional<Pairing> pair(const iges::Side& side, const EdgeOnFace& face, const Curve& curve) {
    if (face.support.surface.IsNull()) {
      throw Error(side.surface == 0
                      ? "its surface is missing"
                      : entities_.label(side.surface) + " is a surface that reparam cannot evaluate");
    }
    const Curve placed = transformed(curve, face.placement);
    // One that stands in the curve's place and has its ends is its pcurve, at whatever pace.
    if (const auto ways = side.counterpart ? pairings(side.pcurves[*side.counterpart], face, curve.domain())
                                           : std::vector<Pairing>{};
        !ways.empty()) {
      const std::array lags = {lag_behind(ways[0].piece, placed), lag_behind(ways[1].piece, placed)};
      if (std::isfinite(std::min(lags[0], lags[1]))) return ways[lags[1] < lags[0] ? 1 : 0];
    }
    // The two rows may be cut or ordered differently. Two matches are the sides of a seam, and which of them
    // is this curve's cannot be told.
    std::vector<Pairing> matches;
    std::vector<PcurvePiece> pieces;
    for (const iges::PlacedCurve& pcurve : side.pcurves) {
      const std::vector<Pairing> ways = pairings(pcurve, face, curve.domain());
      const auto match = std::ranges::find_if(ways, [&](const Pairing& way) {
        return way.piece.support.keeps_up(way.piece.curve, placed, source_.uncertainty());
      });
      if (match != ways.end()) matches.push_back(*match);
      pieces.push_back(piece_of(pcurve, face.support));
    }
    if (matches.size() == 1) return matches.front();
    if (matches.empty() && has_own_parameter(pieces, placed, source_.uncertainty())) return {};
    throw Error(say("tied-pcurve", entities_.label(side.pcurves[side.counterpart.value_or(0)].entity)));
  }

  void add_face(Entry& entry, const iges::Side& side, EdgeGeometry& geometry) {
    EdgeOnFace face = bare_face(entry, side);
    face.range = geometry.curve.range;
    face.seam = entry.uses.seam;
    std::optional<Pairing> found;
    Diagnostic pinned = failure_of([&] {
      if (!side.pcurves.empty()) found = pair(side, face, *geometry.spline);
    });
    if (found) {
      const auto entity = static_cast<EntityId>(found->entity);
      if (std::ranges::count(geometry.faces, entity, &EdgeOnFace::entity) > 0) return;
      if (!iges::ambiguity_of(records_, found->entity).empty())
        pinned = say("tied-pcurve", entities_.label(found->entity));
      if (iges::is_shared(entities_, found->entity))
        pinned = say("shared-pcurve", entities_.label(found->entity));
      face.support = found->piece.support;
      face.pcurve = to_occt_2d(found->piece.curve);
      face.pcurve_error = entities_.pcurve(found->entity).error;
      face.writable = pinned.empty() && entry.uses.obstacle.empty();
      face.master = side.master;
      face.entity = entity;
    } else if (!side.pcurves.empty() && pinned.empty()) {
      face.entity = side.pcurves[side.counterpart.value_or(0)].entity;
    }
    if (!pinned.empty()) geometry.pinned = std::move(pinned);
    geometry.faces.push_back(std::move(face));
    entry.reversed.push_back(found && found->reversed);
  }

  iges::Source source_;
  const iges::Records& records_ = source_.records;
  iges::Entities& entities_ = source_.entities;
  std::vector<iges::FreeFormSurface> surfaces_;
  std::map<int, std::size_t> surface_index_;
  std::vector<Entry> curves_;
  std::mutex mutex_;  ///< For `geometry`, which keeps the surfaces and pcurves that it has read.
};

}  // namespace

std::unique_ptr<FileSource> open_iges(std::string_view text, const CleanOptions& options, Scope scope,
                                      TranslatorLock lock) {
  return std::make_unique<IgesFile>(text, options, scope, std::move(lock));
}

}  // namespace reparam::occt
