#include "iges/iges_model.hpp"

#include <Geom_Circle.hxx>
#include <IGESGeom_CircularArc.hxx>
#include <algorithm>
#include <numbers>

#include "edit/pcurve_policy.hpp"
#include "geometry/knots.hpp"
#include "geometry/transform.hpp"
#include "iges/splines.hpp"
#include "iges/surfaces.hpp"
#include "reparam/occt/curves.hpp"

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

class IgesModel final : public ModelFile {
 public:
  IgesModel(std::string_view text, TranslatorLock lock) : source_(text, std::move(lock)) {}

  Inventory read(const CleanOptions& options) override {
    Inventory inventory = {{.warnings = source_.warnings()}};
    iges::Holders holders(source_.entities);
    std::set<int> profiles;
    for (int entity = 1; entity <= records_.size(); ++entity) {
      std::optional<iges::FreeFormSurface> surface = iges::read_surface(source_, holders, entity);
      if (!surface) continue;
      if (surface->profile != 0 && source_.entities.users(surface->profile).size() == 1)
        profiles.insert(surface->profile);
      surface_index_[entity] = surfaces_.size();
      inventory.surfaces.push_back(surface->file);
      surfaces_.push_back(std::move(*surface));
    }
    for (int entity = 1; entity <= records_.size(); ++entity) {
      const int type = records_.type(entity);
      const bool segment = type == iges::kLine && records_.form(entity) == 0;
      if ((type == iges::kSpline && !profiles.contains(entity)) || type == iges::kCircularArc || segment)
        add_curve(entity, holders, options, inventory);
    }
    return inventory;
  }

  CurveGeometry geometry(std::size_t curve) override {
    Entry& entry = curves_[curve];
    const auto arc = source_.entities.get<IGESGeom_CircularArc>(entry.entity);
    if (arc) {
      const EdgeCurve circle = arc_of(*arc);
      return with_sides(entry, {circle, spline_along(circle.curve, circle.range)});
    }
    const Curve spline = entry.spline ? *entry.spline : iges::read_curve(records_, entry.entity, 3).curve;
    return with_sides(entry, {{to_occt(spline), spline.domain()}, spline});
  }

  [[nodiscard]] std::string written(const Changes& changes) const override {
    std::map<int, iges::Replacement> replacements;
    for (const auto& [i, repair] : changes.surfaces)
      replacements.insert(iges::replacement(records_, surfaces_[i], repair));
    for (const auto& [i, change] : changes.curves) {
      const Entry& entry = curves_[i];
      if (change.spline)
        replacements[entry.entity] = iges::replacement(records_, entry.entity, change.spline->curve);
      for (const auto& [side, pcurve] : change.pcurves) {
        const auto [entity, from, to] = entry.places[side];
        replacements[entity] = iges::replacement(records_, entity, rescaled(pcurve, from, to));
      }
    }
    return records_.with(replacements);
  }

 private:
  /// A pcurve's entity, and its own parameters at the start and the end of its curve.
  struct Place {
    int entity = 0;
    double from = 0;
    double to = 0;
  };
  struct Entry {
    int entity;
    iges::Uses uses;
    std::optional<Curve> spline = {};
    std::vector<Place> places = {};  ///< For each side.
  };

  void add_curve(int entity, iges::Holders& holders, const CleanOptions& options, Inventory& inventory) {
    Entry entry = {entity, iges::uses_of(source_.entities, holders, entity)};
    FileCurve curve = {source_.name(entity, entry.uses.part)};
    const bool spline = records_.type(entity) == iges::kSpline;
    inventory.contents.try_reading(curve.id, [&] {
      std::optional<StandIn> own =
          spline ? std::optional(iges::read_curve(records_, entity, 3)) : std::nullopt;
      if (entry.uses.in_parameter_space || (!spline && entry.uses.sides.empty())) return;
      source_.add_own_traits(entity, entry.uses);
      if (own) {
        curve.spline = job_for(curve.id, std::move(*own), source_.usage_of(entry.uses), options);
        entry.spline = curve.spline->curve;
      }
      for (const iges::Side& side : entry.uses.sides) {
        if (surface_index_.contains(side.surface)) curve.surfaces.insert(surface_index_.at(side.surface));
        curve.topology.faces.merge(iges::faces_on(source_.entities, side.surface));
      }
      curves_.push_back(std::move(entry));
      inventory.curves.push_back(curve);
    });
  }

  /// A surface that may change is taken as the file has it, and any other as OCCT translates it.
  FileSide bare_side(const Entry& entry, const iges::Side& side) {
    const auto index = surface_index_.find(side.surface);
    const iges::FreeFormSurface* own = index == surface_index_.end() ? nullptr : &surfaces_[index->second];
    if (own == nullptr || !own->file.obstacle.empty())
      return {source_.chart_of(side, {}, entry.uses), source_.to_millimetres(side)};
    const gp_GTrsf matrix = source_.entities.get(side.surface)->Location();
    const gp_Mat inverse = matrix.VectorialPart().Inverted();
    const gp_GTrsf back(inverse, matrix.TranslationPart().Reversed().Multiplied(inverse));
    const double unit = std::max(own->file.unit, source_.entities.global().UnitValue() * entry.uses.scale);
    return {{own->file.surface, own->to_uv, unit}, back.Multiplied(side.placement), index->second};
  }

  /// Gives the side the pcurve that runs from one end of the curve to the other, at whatever pace.
  Place pair(const Entry& entry, const iges::Member& member, const Curve& curve, FileSide& side) {
    const int entity = member.entity;
    const int type = records_.type(entity);
    if (side.chart.surface.IsNull() || (type != iges::kSpline && type != iges::kLine)) return {};
    Chart chart = side.chart;
    chart.to_uv.Multiply(iges::in_plane(member.placement));
    const StandIn& own = source_.entities.pcurve(entity);
    const Curve placed = transformed(curve, side.placement);
    const auto [lower, upper] = curve.domain();
    const auto [first, last] = own.curve.domain();
    std::array<PcurvePiece, 2> ways = {
        {{rescaled(own.curve, lower, upper), chart}, {rescaled(own.curve, upper, lower), chart}}};
    const std::array<double, 2> lags = {lag_behind(ways[0], placed), lag_behind(ways[1], placed)};
    const bool reversed = lags[1] < lags[0];
    if (std::isinf(lags[reversed ? 1 : 0])) return {};
    side.chart = chart;
    side.entity = entity;
    side.pcurve = {std::move(ways[reversed ? 1 : 0].curve), own.error};
    side.writable = entry.uses.obstacle.empty() && !iges::is_shared(source_.entities, entity) &&
                    iges::ambiguity_of(records_, entity).empty() && owned_.insert(entity).second;
    return {entity, reversed ? last : first, reversed ? first : last};
  }

  CurveGeometry with_sides(Entry& entry, CurveGeometry geometry) {
    geometry.seam = entry.uses.seam;
    for (const iges::Side& side : entry.uses.sides) {
      FileSide& own = geometry.sides.emplace_back(bare_side(entry, side));
      entry.places.push_back(
          side.counterpart ? pair(entry, side.pcurves[*side.counterpart], geometry.spline, own) : Place{});
      own.master = side.master && own.pcurve;
      if (!side.pcurves.empty() && !own.pcurve)
        geometry.pinned =
            tied_pcurve(source_.entities.label(side.pcurves[side.counterpart.value_or(0)].entity)).what();
    }
    return geometry;
  }

  iges::Source source_;
  const iges::Records& records_ = source_.records;
  std::vector<iges::FreeFormSurface> surfaces_;
  std::map<int, std::size_t> surface_index_;
  std::vector<Entry> curves_;
  std::set<int> owned_;  ///< The pcurves that follow a curve already.
};

}  // namespace

std::unique_ptr<ModelFile> open_iges_model(std::string_view text, TranslatorLock lock) {
  return std::make_unique<IgesModel>(text, std::move(lock));
}

}  // namespace reparam::occt
