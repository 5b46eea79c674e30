#include "step/roles.hpp"

#include <algorithm>
#include <optional>
#include <unordered_map>

namespace reparam::occt::step {
namespace {

/// Supertypes that stand in complex instances and add no reference of their own have no role.
using Roles = std::unordered_map<std::string_view, std::optional<Role>>;

Roles listed_roles() {
  Roles roles;
  const auto add = [&](std::optional<Role> role, std::initializer_list<std::string_view> keywords) {
    for (const std::string_view keyword : keywords) roles[keyword] = role;
  };
  add(std::nullopt,
      {"REPRESENTATION_ITEM", "GEOMETRIC_REPRESENTATION_ITEM", "TOPOLOGICAL_REPRESENTATION_ITEM",
       "FOUNDED_ITEM", "POINT", "CURVE", "BOUNDED_CURVE", "SURFACE", "BOUNDED_SURFACE", "VERTEX", "EDGE",
       "LOOP", "SOLID_MODEL", "CHARACTERIZED_OBJECT", "TESSELLATED_ITEM"});
  add(Role::kSurfaceCurve, {"SURFACE_CURVE", "SEAM_CURVE", "INTERSECTION_CURVE", "BOUNDED_SURFACE_CURVE"});
  add(Role::kTrimmedCurve, {"TRIMMED_CURVE"});
  add(Role::kPointOnCurve, {"POINT_ON_CURVE"});
  add(Role::kEdge, {"EDGE_CURVE"});
  add(Role::kSegment, {"COMPOSITE_CURVE_SEGMENT", "REPARAMETRISED_COMPOSITE_CURVE_SEGMENT"});
  add(Role::kDerivedCurve, {"COMPOSITE_CURVE", "COMPOSITE_CURVE_ON_SURFACE", "BOUNDARY_CURVE",
                            "OUTER_BOUNDARY_CURVE", "CURVE_REPLICA"});
  add(Role::kBoundedSurface, {"CURVE_BOUNDED_SURFACE"});
  add(Role::kAggregate, {"GEOMETRIC_SET",
                         "GEOMETRIC_CURVE_SET",
                         "VERTEX_POINT",
                         "VERTEX_LOOP",
                         "VERTEX_SHELL",
                         "ORIENTED_EDGE",
                         "SEAM_EDGE",
                         "SUBEDGE",
                         "PATH",
                         "OPEN_PATH",
                         "ORIENTED_PATH",
                         "EDGE_LOOP",
                         "FACE_BOUND",
                         "FACE_OUTER_BOUND",
                         "FACE",
                         "FACE_SURFACE",
                         "ADVANCED_FACE",
                         "ORIENTED_FACE",
                         "SUBFACE",
                         "CONNECTED_EDGE_SET",
                         "CONNECTED_FACE_SET",
                         "CONNECTED_FACE_SUB_SET",
                         "OPEN_SHELL",
                         "CLOSED_SHELL",
                         "ORIENTED_OPEN_SHELL",
                         "ORIENTED_CLOSED_SHELL",
                         "WIRE_SHELL",
                         "EDGE_BASED_WIREFRAME_MODEL",
                         "SHELL_BASED_WIREFRAME_MODEL",
                         "FACE_BASED_SURFACE_MODEL",
                         "SHELL_BASED_SURFACE_MODEL",
                         "MANIFOLD_SOLID_BREP",
                         "BREP_WITH_VOIDS",
                         "FACETED_BREP",
                         "BOOLEAN_RESULT",
                         "CSG_SOLID",
                         "SOLID_REPLICA",
                         "POINT_REPLICA",
                         "REPRESENTATION_MAP",
                         "MAPPED_ITEM"});
  add(Role::kRepresentation,
      {"DRAUGHTING_MODEL", "MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_AREA",
       "MECHANICAL_DESIGN_SHADED_PRESENTATION_AREA", "SHAPE_REPRESENTATION_WITH_PARAMETERS",
       "MECHANICAL_DESIGN_PRESENTATION_REPRESENTATION_WITH_DRAUGHTING"});
  add(Role::kParameterSpace, {"DEFINITIONAL_REPRESENTATION"});
  add(Role::kDescription, {"STYLED_ITEM",
                           "OVER_RIDING_STYLED_ITEM",
                           "CONTEXT_DEPENDENT_OVER_RIDING_STYLED_ITEM",
                           "HIDDEN_ELEMENT_OVER_RIDING_STYLED_ITEM",
                           "PRESENTATION_STYLE_BY_CONTEXT",
                           "PRESENTATION_LAYER_ASSIGNMENT",
                           "INVISIBILITY",
                           "CONTEXT_DEPENDENT_INVISIBILITY",
                           "ITEM_IDENTIFIED_REPRESENTATION_USAGE",
                           "GEOMETRIC_ITEM_SPECIFIC_USAGE",
                           "CHAIN_BASED_ITEM_IDENTIFIED_REPRESENTATION_USAGE",
                           "CHAIN_BASED_GEOMETRIC_ITEM_SPECIFIC_USAGE",
                           "DRAUGHTING_MODEL_ITEM_ASSOCIATION",
                           "CHARACTERIZED_ITEM_WITHIN_REPRESENTATION",
                           "CHARACTERIZED_CHAIN_BASED_ITEM_WITHIN_REPRESENTATION",
                           "ID_ATTRIBUTE",
                           "AGGREGATE_ID_ATTRIBUTE",
                           "UUID_ATTRIBUTE",
                           "V4_UUID_ATTRIBUTE",
                           "V5_UUID_ATTRIBUTE",
                           "CAMERA_USAGE",
                           "POINT_ON_FACE_SURFACE",
                           "TESSELLATED_EDGE",
                           "TESSELLATED_CONNECTING_EDGE",
                           "TESSELLATED_VERTEX",
                           "TESSELLATED_WIRE",
                           "TRIANGULATED_FACE",
                           "COMPLEX_TRIANGULATED_FACE",
                           "TESSELLATED_SHELL",
                           "TESSELLATED_SOLID"});
  add(Role::kAnnotation, {"LEADER_CURVE", "DIMENSION_CURVE", "PROJECTION_CURVE",
                          "TEXT_LITERAL_WITH_ASSOCIATED_CURVES", "COMPOSITE_TEXT_WITH_ASSOCIATED_CURVES"});
  add(Role::kSweepOrOffset,
      {"SWEPT_SURFACE", "SURFACE_OF_LINEAR_EXTRUSION", "SURFACE_OF_REVOLUTION", "SURFACE_CURVE_SWEPT_SURFACE",
       "FIXED_REFERENCE_SWEPT_SURFACE", "SWEPT_DISK_SOLID", "SURFACE_CURVE_SWEPT_AREA_SOLID",
       "RULED_SURFACE_SWEPT_AREA_SOLID", "EXTRUDED_AREA_SOLID", "REVOLVED_AREA_SOLID", "EXTRUDED_FACE_SOLID",
       "REVOLVED_FACE_SOLID", "OFFSET_CURVE_2D", "OFFSET_CURVE_3D"});
  return roles;
}

/// The schemas have scores of representations and assignments, which differ only in their rules.
std::optional<Role> role_of(std::string_view keyword) {
  static const Roles roles = listed_roles();
  if (const auto listed = roles.find(keyword); listed != roles.end()) return listed->second;
  if (keyword.starts_with('!')) return Role::kUnknown;  // Defined by a user, outside any schema.
  if (keyword.find("ANNOTATION") != std::string_view::npos) return Role::kAnnotation;
  if (keyword.ends_with("REPRESENTATION")) return Role::kRepresentation;
  const bool management = keyword.starts_with("APPLIED_") || keyword.starts_with("AUTO_DESIGN_");
  return management && (keyword.ends_with("_ASSIGNMENT") || keyword.ends_with("_REFERENCE"))
             ? Role::kDescription
             : Role::kUnknown;
}

}  // namespace

Role role_of(const Records& records, Index record) {
  std::vector<Role> roles;
  for (const std::string_view keyword : records.keywords(record)) {
    if (const std::optional<Role> role = role_of(keyword)) roles.push_back(*role);
  }
  // These are subtypes of a styled item and of a representation, and win over them.
  for (const Role special : {Role::kAnnotation, Role::kParameterSpace}) {
    if (std::ranges::count(roles, special) > 0) return special;
  }
  return !roles.empty() && std::ranges::count(roles, roles.front()) == std::ssize(roles) ? roles.front()
                                                                                         : Role::kUnknown;
}

}  // namespace reparam::occt::step
