#include "step/forms.hpp"

#include <fmt/format.h>

#include <ElCLib.hxx>
#include <GeomAdaptor_Curve.hxx>
#include <algorithm>
#include <cmath>

#include "analytic/form.hpp"
#include "edit/policy.hpp"
#include "geometry/transform.hpp"
#include "text/numbers.hpp"

namespace reparam::occt::step {
namespace {

/// Whether it is a curve on surfaces that only edges use, so that it can lose its pcurves.
bool serves_only_edges(const Records& records, Index record) {
  const auto is_edge = [&](Index user) { return records.type(user) == "EDGE_CURVE"; };
  return role_of(records, record) == Role::kSurfaceCurve && records.keywords(record).size() == 1 &&
         std::ranges::all_of(records.users(record), is_edge);
}

/// A line has no ends, so a user that does not give it any needs a trimmed one.
bool needs_ends(const Records& records, Index curve) {
  return records.users(curve).empty() || std::ranges::any_of(records.users(curve), [&](Index user) {
           const Role role = role_of(records, user);
           return role == Role::kSegment || role == Role::kDerivedCurve || role == Role::kAggregate ||
                  role == Role::kRepresentation;
         });
}

}  // namespace

Diagnostic why_curve_stays(const Records& records, Index curve, const Uses& uses) {
  const bool trimmed_twice = needs_ends(records, curve) && !(uses.edges.empty() && uses.parameters.empty());
  for (const Index user : records.users(curve)) {
    const Role role = role_of(records, user);
    const auto has_pcurves = [&](Index above) { return role_of(records, above) == Role::kSurfaceCurve; };
    const bool plain = role == Role::kSurfaceCurve ? serves_only_edges(records, user)
                                                   : std::ranges::none_of(records.users(user), has_pcurves);
    if (trimmed_twice || !plain || uses.replicated) return referenced_by(records.label(user));
  }
  return {};
}

Diagnostic why_surface_stays(const Records& records, Index surface) {
  const auto only_edges = [&](Index user) { return serves_only_edges(records, user); };
  for (const Index user : records.users(surface)) {
    const Role role = role_of(records, user);
    const bool plain = records.type(user) == "PCURVE"
                           ? std::ranges::all_of(records.users(user), only_edges)
                           : records.is_any(user, {"ADVANCED_FACE", "FACE_SURFACE"}) ||
                                 role == Role::kSurfaceCurve || role == Role::kDescription;
    if (!plain) return referenced_by(records.label(user));
  }
  return {};
}

std::string FormWriter::add(Index before, std::string_view type, const gp_XYZ& coordinates) {
  return fmt::format("#{}", editor_->add_record(
                                before, fmt::format("{}('',({},{},{}))", type, real_text(coordinates.X()),
                                                    real_text(coordinates.Y()), real_text(coordinates.Z()))));
}

std::string FormWriter::add_placement(Index before, const gp_Ax3& frame) {
  const std::string origin = add(before, "CARTESIAN_POINT", frame.Location().XYZ());
  const std::string z = add(before, "DIRECTION", frame.Direction().XYZ());
  const std::string x = add(before, "DIRECTION", frame.XDirection().XYZ());
  return fmt::format(
      "#{}", editor_->add_record(before, fmt::format("AXIS2_PLACEMENT_3D('',{},{},{})", origin, z, x)));
}

void FormWriter::put_curve(Index record, const Uses& uses, const Curve& old, Interval used,
                           const EdgeCurve& fresh) {
  const GeomAdaptor_Curve curve(fresh.curve);
  const bool line = curve.GetType() == GeomAbs_Line;
  const double unit = line ? 1 : contexts_->of(record).angle;
  std::string attributes;
  if (line) {
    const std::string origin = add(record, "CARTESIAN_POINT", curve.Line().Location().XYZ());
    const std::string direction = add(record, "DIRECTION", curve.Line().Direction().XYZ());
    attributes = fmt::format("{},#{}", origin,
                             editor_->add_record(record, fmt::format("VECTOR('',{},1.)", direction)));
  } else {
    attributes = fmt::format("{},{}", add_placement(record, curve.Circle().Position()),
                             real_text(curve.Circle().Radius()));
  }
  const std::string_view type = line ? "LINE" : "CIRCLE";
  if (needs_ends(*records_, record)) {
    const auto trim = [&](double t) {
      return fmt::format("({},PARAMETER_VALUE({}))", add(record, "CARTESIAN_POINT", curve.Value(t).XYZ()),
                         real_text(t / unit));
    };
    const std::uint64_t basis = editor_->add_record(record, fmt::format("{}('',{})", type, attributes));
    const std::string start = trim(fresh.range.lower);
    editor_->put_record(record, "TRIMMED_CURVE",
                        fmt::format("#{},{},{},.T.,.PARAMETER.", basis, start, trim(fresh.range.upper)));
  } else {
    editor_->put_record(record, type, attributes);
  }
  for (const Value& parameter : uses.parameters) {
    const gp_Pnt point = to_pnt(old.point(parameter.number));
    double t = line ? ElCLib::Parameter(curve.Line(), point) : ElCLib::Parameter(curve.Circle(), point);
    // On a closed curve, a point does not tell which end it is.
    if (std::abs(parameter.number - used.lower) <= kWriterRounding * used.width()) t = fresh.range.lower;
    if (std::abs(parameter.number - used.upper) <= kWriterRounding * used.width()) t = fresh.range.upper;
    editor_->put_number(parameter, t / unit);
  }
  for (const Index user : records_->users(record)) {
    if (role_of(*records_, user) != Role::kSurfaceCurve) continue;
    for (const Index item : records_->uses(user)) {
      if (records_->is(item, "PCURVE")) pcurves_.insert(item);
    }
  }
}

void FormWriter::put_surface(Index record, const SurfaceUses& uses,
                             const Handle(Geom_ElementarySurface) & surface) {
  const Form form = form_of(surface).value();
  const std::string placement = add_placement(record, surface->Position());
  const std::string radius = real_text(form.radius);
  const auto put = [&](std::string_view type, const std::string& sizes) {
    editor_->put_record(record, type, placement + sizes);
  };
  if (form.kind == Form::Kind::kPlane) {
    put("PLANE", "");
  } else if (form.kind == Form::Kind::kCone) {
    put("CONICAL_SURFACE",
        fmt::format(",{},{}", radius, real_text(form.second / contexts_->of(record).angle)));
  } else if (form.kind != Form::Kind::kTorus) {
    put(form.kind == Form::Kind::kSphere ? "SPHERICAL_SURFACE" : "CYLINDRICAL_SURFACE", "," + radius);
  } else if (form.second >= form.radius) {
    put("TOROIDAL_SURFACE", fmt::format(",{},{}", real_text(form.second), radius));
  } else {
    put("DEGENERATE_TOROIDAL_SURFACE", fmt::format(",{},{},.T.", real_text(form.second), radius));
  }
  // STEP has no left-handed frames. The normal of the right-handed one points the other way.
  for (const Index face : surface->Position().Direct() ? std::set<Index>{} : uses.faces) {
    const Value same_sense = records_->attributes(face, "FACE_SURFACE", 2)[1];
    editor_->put_word(same_sense, same_sense.text == ".F." ? ".T." : ".F.");
  }
  for (const Index user : records_->users(record)) {
    if (records_->is(user, "PCURVE")) pcurves_.insert(user);
  }
}

void FormWriter::drop_pcurves_of(Index surface_curve) {
  constexpr std::size_t kEdgeGeometry = 3;
  const Value attributes = records_->parameters(surface_curve);
  std::vector<std::uint64_t> kept;
  std::vector<Index> dropped;
  std::string master = ".CURVE_3D.";
  for (const Value& item : attributes[2].list()) {
    const bool was_master =
        attributes[3].text == fmt::format(".PCURVE_S{}.", kept.size() + dropped.size() + 1);
    if (pcurves_.contains(records_->target(item))) {
      dropped.push_back(records_->target(item));
      continue;
    }
    kept.push_back(item.id);
    if (was_master) master = fmt::format(".PCURVE_S{}.", kept.size());
  }
  if (!kept.empty()) {
    editor_->put_word(attributes[2], fmt::format("(#{})", fmt::join(kept, ",#")));
    editor_->put_word(attributes[3], master);
    for (const Index pcurve : dropped) editor_->let_go(pcurve);
    return;
  }
  for (const Index edge : records_->users(surface_curve))
    editor_->put_reference(records_->parameters(edge)[kEdgeGeometry], records_->target(attributes[1]));
}

void FormWriter::drop_pcurves() {
  std::set<Index> holders;
  for (const Index pcurve : pcurves_) {
    for (const Index user : records_->users(pcurve)) {
      if (serves_only_edges(*records_, user)) holders.insert(user);
    }
  }
  for (const Index holder : holders) drop_pcurves_of(holder);
}

}  // namespace reparam::occt::step
