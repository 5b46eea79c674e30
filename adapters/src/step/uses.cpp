#include "step/uses.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "files/text.hpp"
#include "reparam/error.hpp"

namespace reparam::occt::step {
namespace {

using Keywords = std::initializer_list<std::string_view>;

bool is_any(const Records& records, Index record, Keywords keywords) {
  return std::ranges::any_of(keywords, [&](std::string_view keyword) { return records.is(record, keyword); });
}

/// Whether the record names a curve as a whole, to show, group or describe it.
bool only_names(const Records& records, Index record) {
  const std::string& type = records.type(record);
  return type.ends_with("REPRESENTATION") || type.ends_with("STYLED_ITEM") ||
         type.find("SHAPE_REPRESENTATION") != std::string::npos ||
         is_any(records, record,
                {"REPRESENTATION", "DRAUGHTING_MODEL", "PRESENTATION_LAYER_ASSIGNMENT",
                 "GEOMETRIC_ITEM_SPECIFIC_USAGE", "ITEM_IDENTIFIED_REPRESENTATION_USAGE",
                 "APPLIED_GROUP_ASSIGNMENT", "INVISIBILITY", "CURVE_BOUNDED_SURFACE"});
}

void climb(const Records& records, Index record, int steps, std::vector<Index>& faces) {
  for (const Index user : records.users(record)) {
    if (is_any(records, user, {"ADVANCED_FACE", "FACE_SURFACE"})) {
      faces.push_back(user);
    } else if (steps > 1 &&
               is_any(records, user, {"ORIENTED_EDGE", "EDGE_LOOP", "FACE_BOUND", "FACE_OUTER_BOUND"})) {
      climb(records, user, steps - 1, faces);
    }
  }
}

class Search {
 public:
  explicit Search(const Records& records) : records_(records) {}

  /// `direct` says whether the record's parameter is that of the curve.
  void visit(Index record, bool direct, int depth) {
    constexpr int kMaxDepth = 32;
    if (depth > kMaxDepth) return block("the curves built on it are nested too deeply", record);
    for (const Index user : records_.users(record)) {
      if (!seen_.insert({user, direct}).second) continue;
      try {
        meet(user, direct, depth + 1);
      } catch (const Error& error) {
        block(fmt::format("a record that uses it cannot be read, as {}", error.what()), user);
      }
    }
  }

  Uses finish() { return std::move(uses_); }

 private:
  void block(std::string_view why, Index user) {
    if (uses_.obstacle.empty())
      uses_.obstacle = fmt::format("{} (#{}, {})", why, records_[user].id, excerpt(records_.type(user)));
  }

  void meet(Index user, bool direct, int depth) {
    const std::string& type = records_.type(user);
    if (records_.is(user, "DEFINITIONAL_REPRESENTATION")) {
      uses_.in_parameter_space = true;
    } else if (type.find("ANNOTATION") != std::string::npos) {
      block("it belongs to an annotation", user);
    } else if (type == "EDGE_CURVE") {
      if (direct) edge(user);
    } else if (is_any(records_, user,
                      {"SURFACE_CURVE", "SEAM_CURVE", "INTERSECTION_CURVE", "BOUNDED_SURFACE_CURVE"})) {
      surface_curve(user, direct, depth);
    } else if (type == "TRIMMED_CURVE") {
      trimmed_curve(user, direct, depth);
    } else if (type == "POINT_ON_CURVE") {
      parameter(records_.parameters(user)[2], user, direct);
    } else if (is_any(records_, user,
                      {"GEOMETRIC_CURVE_SET", "GEOMETRIC_SET", "COMPOSITE_CURVE_SEGMENT", "COMPOSITE_CURVE",
                       "COMPOSITE_CURVE_ON_SURFACE", "BOUNDARY_CURVE", "OUTER_BOUNDARY_CURVE"})) {
      visit(user, false, depth);
    } else if (type.find("SURFACE_OF_") != std::string::npos || type.find("SWEPT") != std::string::npos) {
      block("it defines a surface", user);
    } else if (type.starts_with("OFFSET_CURVE")) {
      block("it defines an offset curve", user);
    } else if (!only_names(records_, user)) {
      block("it is used in a way that is not understood", user);
    }
  }

  void parameter(const Value& value, Index user, bool direct) {
    if (!direct) return block("a parameter is given on a curve that is built on it", user);
    const Value& number = value.kind == Value::Kind::kList ? value[0] : value;
    if (number.kind != Value::Kind::kNumber) throw Error("its parameter is not a number");
    uses_.parameters.push_back(number);
  }

  void edge(Index user) {
    constexpr int kEdgeToFace = 4;
    std::vector<Index> faces;
    climb(records_, user, kEdgeToFace, faces);
    std::ranges::sort(faces);
    if (std::ranges::adjacent_find(faces) != faces.end()) uses_.seam = true;
    uses_.faces.insert(faces.begin(), faces.end());
    const Value edge = records_.parameters(user);
    for (const std::size_t end : {1, 2}) {
      const Index vertex = records_.target(edge[end]);
      if (records_.type(vertex) == "VERTEX_POINT")
        uses_.end_points.push_back(records_.target(records_.parameters(vertex)[1]));
    }
  }

  void trimmed_curve(Index user, bool direct, int depth) {
    const Value trimmed = records_.parameters(user);
    for (const std::size_t end : {2, 3}) {
      for (const Value& given : trimmed[end].list()) {
        if (given.kind != Value::Kind::kReference) parameter(given, user, direct);
        if (given.kind == Value::Kind::kReference && direct)
          uses_.end_points.push_back(records_.target(given));
      }
    }
    // Writers disagree on where its own parameter starts, so only users that need none are safe.
    const std::size_t before = uses_.parameters.size();
    visit(user, direct, depth);
    if (uses_.parameters.size() > before)
      block("a parameter is given on a trimmed curve that is built on it", user);
  }

  void surface_curve(Index user, bool direct, int depth) {
    const Value parts = records_.parts(user);
    const Value* general = parts.items.size() > 1 ? parts.find("SURFACE_CURVE") : parts.items.data();
    if (general == nullptr) throw Error("it lacks its SURFACE_CURVE part");
    const std::size_t last = general->items.size() - 1;
    for (const Value& reference : (*general)[last - 1].list()) {
      const Index pcurve = records_.target(reference);
      if (!direct || records_.type(pcurve) != "PCURVE") continue;
      const Value pair = records_.parameters(pcurve);
      const Index holder = records_.target(pair[2]);
      const Index curve = records_.target(records_.parameters(holder)[1][0]);
      const auto alone = [&](Index used, Index by) {
        return std::ranges::all_of(records_.users(used), [&](Index other) { return other == by; });
      };
      if (std::ranges::find(uses_.pcurves, curve, &PcurveUse::curve) != uses_.pcurves.end()) continue;
      uses_.pcurves.push_back({records_.target(pair[1]), curve,
                               !alone(curve, holder) || !alone(holder, pcurve) || !alone(pcurve, user)});
    }
    const std::size_t before = uses_.parameters.size();
    visit(user, direct, depth);
    if (uses_.parameters.size() > before && (*general)[last].text != ".CURVE_3D.")
      block("a parameter is given on one of its pcurves", user);
  }

  const Records& records_;
  std::set<std::pair<Index, bool>> seen_;
  Uses uses_;
};

}  // namespace

Uses uses_of(const Records& records, Index curve) {
  Search search(records);
  search.visit(curve, true, 0);
  return search.finish();
}

}  // namespace reparam::occt::step
