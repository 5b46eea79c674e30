#include "step/uses.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "edit/policy.hpp"
#include "say.hpp"
#include "step/scales.hpp"

namespace reparam::occt::step {
namespace {

/// Of records that are built on one another. A B-rep takes nine levels, and each level of an assembly three.
constexpr int kMaxDepth = 256;

/// How the parameter of a record relates to that of the curve below it.
enum class Parameter {
  kSame,
  /// It is the curve's for some readers only. A trimmed curve's starts at zero in the standard, but not in
  /// OCCT; a surface curve may take its own from a pcurve.
  kAmbiguous,
  kDerived,  ///< A composite's or a replica's.
};

bool holds_number(const Value& value) {
  return value.kind == Value::Kind::kNumber || std::ranges::any_of(value.items, holds_number);
}

/// A mapped item is placed by its target, and a representation map by its origin.
bool places_in_known_way(const Records& records, Index record) {
  const std::span<const Index> used = records.uses(record);
  const bool item = records.is(record, "MAPPED_ITEM");
  if (!item && !records.is(record, "REPRESENTATION_MAP")) return true;
  if (used.size() != 2) return false;
  const Index place = used[item ? 1 : 0];
  return is_operator(records, place) || records.is_any(place, {"AXIS2_PLACEMENT_3D", "AXIS2_PLACEMENT_2D"});
}

/// Scores of entities describe, approve or relate representations. None reaches into one, and without a
/// number or an operator none can scale it. The scales of relationships are counted.
bool only_describes(const Records& records, Index user) {
  if (records.type(user).find("REPRESENTATION_RELATIONSHIP") != std::string::npos) return true;
  return !holds_number(records.parts(user)) &&
         std::ranges::none_of(records.uses(user), [&](Index used) { return is_operator(records, used); });
}

/// Gathers the faces above an edge, once for each time that they have it, and the ends of its subedges.
void find_faces(const Records& records, Index record, int steps, std::vector<Index>& faces,
                std::vector<Index>& edges) {
  for (const Index user : records.users(record)) {
    if (records.is_any(user, {"ADVANCED_FACE", "FACE_SURFACE"})) {
      faces.push_back(user);
    } else if (steps > 1 && records.is_any(user, {"ORIENTED_EDGE", "SEAM_EDGE", "SUBEDGE", "EDGE_LOOP",
                                                  "FACE_BOUND", "FACE_OUTER_BOUND"})) {
      if (records.is(user, "SUBEDGE")) edges.push_back(user);
      find_faces(records, user, steps - 1, faces, edges);
    }
  }
}

}  // namespace

/// Walks the curves that are built on one curve. Above those, only its shape matters.
class UseFinder::CurveWalk {
 public:
  CurveWalk(UseFinder& finder, Index curve) : finder_(finder), records_(*finder.records_), curve_(curve) {}

  Uses run() {
    visit(curve_, Parameter::kSame, 0);
    return std::move(uses_);
  }

 private:
  void visit(Index record, Parameter parameter, int depth) {
    if (depth > kMaxDepth) return block(say("nested-too-deeply", records_.label(record)));
    for (const Index user : records_.users(record)) {
      if (finder_.ignored_.contains(user) || !seen_.insert({user, parameter}).second) continue;
      try {
        meet(record, user, parameter, depth + 1);
      } catch (const Error& error) {
        block(say("user-unreadable", records_.label(user), error));
      }
    }
  }

  void block(Diagnostic why) {
    if (uses_.obstacle.empty()) uses_.obstacle = std::move(why);
  }

  void cannot_update(Index record, Index user) {
    block(
        referenced_by(records_.label(user), record == curve_ ? "" : fmt::format("#{}", records_[record].id)));
  }

  void meet(Index record, Index user, Parameter parameter, int depth) {
    // Another file may give parameters on a curve that has an anchor.
    if (records_.is_anchor(user)) return cannot_update(record, user);
    switch (finder_.role(user)) {
      case Role::kParameterSpace:
        uses_.in_parameter_space = true;
        return;
      case Role::kSurfaceCurve:
        return surface_curve(user, parameter, depth);
      case Role::kTrimmedCurve:
        return trimmed_curve(record, user, parameter, depth);
      case Role::kSegment:
        note_transitions(user);
        [[fallthrough]];
      case Role::kDerivedCurve:
        uses_.replicated = uses_.replicated || records_.is(user, "CURVE_REPLICA");
        return visit(user, Parameter::kDerived, depth);
      case Role::kPointOnCurve:
        if (parameter != Parameter::kSame) return cannot_update(record, user);
        add_parameter(records_.attributes(user, "POINT_ON_CURVE", 1)[1]);
        return block(finder_.obstacle_above(user, depth));
      case Role::kEdge:
        edge(user, parameter);
        break;
      case Role::kBoundedSurface:
        uses_.faces.insert(user);
        uses_.surfaces.insert(records_.uses(user).front());
        break;
      default:
        break;
    }
    block(finder_.obstacle_from(record, user, record == curve_, depth));
  }

  void add_parameter(const Value& value) {
    const Value& number = value.kind == Value::Kind::kList ? value[0] : value;
    if (number.kind != Value::Kind::kNumber) throw Error("its parameter is not a number");
    uses_.parameters.push_back(number);
  }

  /// A segment's code describes the joint at its end, so that of the one before counts too.
  void note_transitions(Index segment) {
    const auto note = [&](Index one) {
      const Value code = records_.attributes(one, "COMPOSITE_CURVE_SEGMENT", 0)[0];
      if (code.text.starts_with(".CONT_SAME_GRADIENT")) uses_.transitions.push_back(code);
    };
    note(segment);
    for (const Index composite : records_.users(segment)) {
      if (finder_.role(composite) != Role::kDerivedCurve) continue;
      const std::span<const Index> row = records_.uses(composite);
      for (std::size_t i = 0; i < row.size(); ++i) {
        const Index before = row[(i + row.size() - 1) % row.size()];
        if (row[i] == segment && finder_.role(before) == Role::kSegment) note(before);
      }
    }
  }

  void edge(Index user, Parameter parameter) {
    constexpr int kEdgeToFace = 5;  // A subedge, an oriented edge, a loop, a bound and the face.
    std::vector<Index> faces;
    std::vector<Index> edges = {user};
    find_faces(records_, user, kEdgeToFace, faces, edges);
    uses_.edges.insert(user);
    uses_.faces.insert(faces.begin(), faces.end());
    std::ranges::sort(faces);
    if (edges.size() == 1 && std::ranges::adjacent_find(faces) != faces.end()) uses_.seam = true;
    // A face's bounds come before its surface, which is missing here if it dangles.
    for (const Index face : faces) {
      const Index last = records_.uses(face).back();
      if (finder_.role(last) != Role::kAggregate) uses_.surfaces.insert(last);
    }
    if (parameter == Parameter::kDerived) return;
    for (const Index edge : edges) {
      const Value ends = records_.attributes(edge, "EDGE", 1);
      for (const std::size_t end : {0, 1}) {
        const Index vertex = records_.target(ends[end]);
        if (!records_.is(vertex, "VERTEX_POINT")) continue;
        uses_.vertices.push_back(records_.target(records_.attributes(vertex, "VERTEX_POINT", 1)[0]));
        uses_.end_points.push_back(uses_.vertices.back());
      }
    }
  }

  void trimmed_curve(Index record, Index user, Parameter parameter, int depth) {
    const Value trimmed = records_.attributes(user, "TRIMMED_CURVE", 1);
    for (const std::size_t end : {1, 2}) {
      for (const Value& given : trimmed[end].list()) {
        if (given.kind == Value::Kind::kReference) {
          if (parameter != Parameter::kDerived) uses_.end_points.push_back(records_.target(given));
        } else if (parameter == Parameter::kSame) {
          add_parameter(given);
        } else {
          cannot_update(record, user);
        }
      }
    }
    visit(user, std::max(parameter, Parameter::kAmbiguous), depth);
  }

  void surface_curve(Index user, Parameter parameter, int depth) {
    const Value attributes = records_.attributes(user, "SURFACE_CURVE", 1);
    int place = 0;
    for (const Value& reference : attributes[1].list()) {
      const bool master = attributes[2].text == fmt::format(".PCURVE_S{}.", ++place);
      const Index associated = records_.target(reference);
      if (records_.is_any(associated, {"PCURVE", "BOUNDED_PCURVE"})) {
        add_pcurve(associated, user, parameter != Parameter::kDerived, master);
      } else if (!is_surface(associated)) {
        cannot_update(user, associated);
      }
    }
    const bool own = attributes[2].text == ".CURVE_3D.";
    visit(user, own ? parameter : std::max(parameter, Parameter::kAmbiguous), depth);
  }

  [[nodiscard]] bool is_surface(Index record) const {
    return records_.is(record, "SURFACE_REPLICA") || records_.is(record, "PLANE") ||
           records_.type(record).starts_with("SURFACE_OF_") ||
           std::ranges::any_of(records_.keywords(record),
                               [](std::string_view keyword) { return keyword.ends_with("_SURFACE"); });
  }

  void add_pcurve(Index pcurve, Index surface_curve, bool same_span, bool master) {
    const Value pair = records_.attributes(pcurve, "PCURVE", 1);
    const Index holder = records_.target(pair[1]);
    const Value items = records_.attributes(holder, "REPRESENTATION", 0)[1];
    if (items.list().size() != 1) throw Error(fmt::format("{} must hold one curve", records_.label(holder)));
    const Index curve = records_.target(items[0]);
    const auto alone = [&](Index used, Index by) {
      return std::ranges::all_of(records_.users(used), [&](Index other) {
        return other == by || finder_.role(other) == Role::kDescription || records_.is(other, "SEAM_EDGE");
      });
    };
    const bool shared = !alone(curve, holder) || !alone(holder, pcurve) || !alone(pcurve, surface_curve);
    if (std::ranges::find(uses_.pcurves, curve, &PcurveUse::curve) == uses_.pcurves.end() || shared)
      uses_.pcurves.push_back({records_.target(pair[0]), curve, shared, same_span, master});
  }

  UseFinder& finder_;
  const Records& records_;
  Index curve_;
  std::set<std::pair<Index, Parameter>> seen_;
  Uses uses_;
};

Uses UseFinder::uses_of(Index curve) { return CurveWalk(*this, curve).run(); }

Role UseFinder::role(Index record) {
  const auto [known, fresh] = roles_.try_emplace((*records_)[record].type);
  if (fresh) known->second = role_of(*records_, record);
  return known->second;
}

Diagnostic UseFinder::obstacle_from(Index record, Index user, bool direct, int depth) {
  const Records& records = *records_;
  const Role kind = role(user);
  if (records.is_anchor(user) || kind == Role::kDescription) return {};
  if (kind == Role::kAnnotation) return say("belongs-to-annotation", records.label(user));
  if (kind == Role::kSweepOrOffset) return say("defines-other-geometry", records.label(user));
  if (role(record) == Role::kRepresentation && kind != Role::kAggregate) {
    if (only_describes(records, user)) return {};
  } else if (kind == Role::kEdge || kind == Role::kBoundedSurface ||
             (kind == Role::kAggregate && places_in_known_way(records, user)) ||
             kind == Role::kRepresentation) {
    return obstacle_above(user, depth + 1);
  } else if (role(record) == Role::kBoundedSurface &&
             records.is_any(user, {"PCURVE", "BOUNDED_PCURVE", "POINT_ON_SURFACE", "SURFACE_REPLICA"})) {
    return {};
  }
  return referenced_by(records.label(user), direct ? "" : fmt::format("#{}", records[record].id));
}

const Diagnostic& UseFinder::obstacle_above(Index record, int depth) {
  if (const auto known = obstacles_.find(record); known != obstacles_.end()) return known->second;
  const Records& records = *records_;
  Diagnostic found;
  Index at = record;
  try {
    // No representation of the schemas has a number, so one that does is known by its name only.
    if (role(record) == Role::kRepresentation && holds_number(records.parts(record)))
      found = referenced_by(records.label(record));
    if (depth > kMaxDepth) found = say("nested-too-deeply", records.label(record));
    for (const Index user : records.users(record)) {
      if (found.empty()) found = obstacle_from(record, at = user, false, depth);
    }
  } catch (const Error& error) {
    found = say("user-unreadable", records.label(at), error);
  }
  return obstacles_[record] = std::move(found);
}

}  // namespace reparam::occt::step
