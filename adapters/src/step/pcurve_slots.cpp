#include "step/pcurve_slots.hpp"

#include <fmt/format.h>

#include <Precision.hxx>
#include <algorithm>
#include <array>
#include <cmath>

namespace reparam::occt::step {
namespace {

// The places of attributes in simple records.
constexpr std::size_t kEdgeGeometry = 3;
constexpr std::size_t kAssociatedGeometry = 2;

/// Such a surface has no end in that direction.
bool has_length_parameter(const Handle(Geom_Surface) & surface) {
  if (surface.IsNull()) return true;
  std::array<double, 4> bounds{};
  surface->Bounds(bounds[0], bounds[1], bounds[2], bounds[3]);
  return std::ranges::any_of(bounds, [](double bound) { return Precision::IsInfinite(bound); });
}

/// The one record of these types that refers to this one.
std::optional<Index> only_user(const Records& records, Index record,
                               std::initializer_list<std::string_view> types) {
  std::optional<Index> found;
  for (const Index user : records.users(record)) {
    if (!records.is_any(user, types)) continue;
    if (found || std::ranges::count(types, records.type(user)) == 0) return {};
    found = user;
  }
  return found;
}

}  // namespace

std::optional<PcurveSlots> PcurveSlots::of(const Records& records, Index curve, const Uses& uses) {
  if (uses.seam || uses.replicated || uses.vertices.size() != 2) return {};
  const std::optional<Index> user =
      only_user(records, curve, {"EDGE_CURVE", "SURFACE_CURVE", "INTERSECTION_CURVE"});
  if (!user) return {};
  const bool direct = records.type(*user) == "EDGE_CURVE";
  const std::optional<Index> edge = direct ? user : only_user(records, *user, {"EDGE_CURVE"});
  if (!edge) return {};
  PcurveSlots slots(records, *edge);
  std::set<Index> surfaces = uses.surfaces;
  if (!direct) {
    slots.surface_curve_ = user;
    const Value attributes = records.parameters(*user);
    std::set<Index> listed;
    for (const Value& item : attributes[kAssociatedGeometry].list()) {
      if (!listed.insert(slots.surface_of(records.target(item))).second) return {};
    }
    surfaces.merge(listed);
  }
  return surfaces.size() <= 2 ? std::optional(slots) : std::nullopt;
}

Index PcurveSlots::surface_of(Index item) const {
  return records_->is(item, "PCURVE") ? records_->target(records_->attributes(item, "PCURVE", 1)[0]) : item;
}

// OCCT ignores the length of an extrusion's vector, and the origin of a trimmed surface's parameters. On a
// swept or an offset surface it also takes a parameter that is a length for millimetres, whatever the unit.
bool PcurveSlots::takes(Index surface, const ParametrizedSurface& support) const {
  const bool derived =
      records_->type(surface).starts_with("SURFACE_OF_") || records_->is(surface, "OFFSET_SURFACE");
  const auto unscaled = [&](int axis) {
    return std::abs(support.to_uv.Value(axis, axis) - 1) <= Precision::Angular();
  };
  if (!derived) return !records_->is(surface, "RECTANGULAR_TRIMMED_SURFACE");
  return unscaled(1) && unscaled(2) && (support.unit == 1 || !has_length_parameter(support.surface));
}

void PcurveSlots::fill(const std::map<Index, Curve>& pcurves, Editor& editor) const {
  const Records& records = *records_;
  const Index holder = surface_curve_.value_or(edge_);
  const Value old = records.parameters(holder)[surface_curve_ ? kAssociatedGeometry : kEdgeGeometry];
  std::map<Index, std::uint64_t> fresh;
  for (const auto& [surface, pcurve] : pcurves) fresh[surface] = editor.add_pcurve(holder, surface, pcurve);
  std::vector<std::uint64_t> ids;
  for (const Value& item : old.items) {  // In their order, to which the master representation refers.
    const auto replacement = fresh.extract(surface_of(records.target(item)));
    ids.push_back(replacement ? replacement.mapped() : item.id);
    if (replacement) editor.let_go(records.target(item));
  }
  for (const auto& [surface, id] : fresh) ids.push_back(id);
  const std::string list = fmt::format("(#{})", fmt::join(ids, ",#"));
  if (surface_curve_) return editor.put_word(old, list);
  const std::uint64_t id =
      editor.add_record(edge_, fmt::format("SURFACE_CURVE('',#{},{},.CURVE_3D.)", old.id, list));
  editor.put_word(old, fmt::format("#{}", id));
}

}  // namespace reparam::occt::step
