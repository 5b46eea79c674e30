#include "iges/uses.hpp"

#include <fmt/core.h>

#include <IGESGeom_Boundary.hxx>
#include <IGESGeom_CompositeCurve.hxx>
#include <IGESGeom_CurveOnSurface.hxx>
#include <IGESSolid_Face.hxx>
#include <IGESSolid_Loop.hxx>
#include <algorithm>
#include <set>
#include <utility>

namespace reparam::occt::iges {
namespace {

constexpr int kMaxDepth = 32;

/// Where a curve stands in what is built of it.
struct Place {
  gp_GTrsf placement;
  int position = 0;  ///< Among so many curves in a row.
  int count = 1;
};

class Search {
 public:
  explicit Search(const Entities& entities) : entities_(entities) {}

  void visit(int entity, Place place, int depth) {
    if (depth > kMaxDepth || ++visits_ > kMaxVisits)
      return block("the curves built on it are nested too deeply", entity);
    place.placement.PreMultiply(entities_.get(entity)->Location());
    uses_.scale = std::max(uses_.scale, stretch_of(place.placement));
    for (const int user : entities_.users(entity)) {
      const int type = user < 0 ? 0 : entities_.records().type(user);
      if (type == 102) {
        composite(user, entity, place, depth);
      } else if (type == 142) {
        curve_on_surface(user, entity, place);
      } else if (type == 141) {
        boundary(user, entity, place);
      } else if (type == 504) {
        edge_list(user, entity, place);
      } else if (type == 508) {
        uses_.in_parameter_space = true;
      } else if (type == 118 || type == 120 || type == 122 || type == 162 || type == 164) {
        block("it defines a surface or a solid", user);
      } else if (type == 130) {
        block("it defines an offset curve", user);
      } else if (type != 108 && type != 308 && type != 402 && type != 404) {
        block("it is used in a way that is not understood", std::abs(user));
      }
      if (type != 102 && user > 0) enlarge(user, stretch_of(place.placement));
    }
  }

  Uses finish() { return std::move(uses_); }

 private:
  static constexpr int kMaxVisits = 100'000;

  void block(std::string_view why, int user) {
    if (uses_.obstacle.empty())
      uses_.obstacle = fmt::format("{} ({}, type {})", why, name_of(user), entities_.records().type(user));
  }

  /// The curves of a composite one in their order, or the curve itself.
  void flatten(const Handle(IGESData_IGESEntity) & curve, int depth, std::vector<int>& out) const {
    const auto composite = Handle(IGESGeom_CompositeCurve)::DownCast(curve);
    if (composite.IsNull() || depth > kMaxDepth) return out.push_back(entities_.number(curve));
    for (int i = 1; i <= composite->NbCurves() && std::ssize(out) < kMaxVisits; ++i)
      flatten(composite->Curve(i), depth + 1, out);
  }

  void add_side(const Handle(IGESData_IGESEntity) & surface, const std::vector<int>& pcurves,
                const Place& place) {
    uses_.sides.push_back({entities_.number(surface),
                           std::ssize(pcurves) == place.count ? pcurves[place.position] : 0,
                           place.placement});
  }

  void composite(int user, int member, const Place& place, int depth) {
    const auto whole = entities_.get<IGESGeom_CompositeCurve>(user);
    if (whole.IsNull()) return block("a composite curve that uses it cannot be read", user);
    std::vector<int> row;
    int position = 0;
    for (int i = 1; i <= whole->NbCurves(); ++i) {
      if (entities_.number(whole->Curve(i)) == member) position = static_cast<int>(row.size());
      flatten(whole->Curve(i), 0, row);
    }
    visit(user, {place.placement, position + place.position, static_cast<int>(row.size())}, depth + 1);
  }

  void curve_on_surface(int user, int curve, const Place& place) {
    const auto pair = entities_.get<IGESGeom_CurveOnSurface>(user);
    if (pair.IsNull()) return block("a curve on a surface that uses it cannot be read", user);
    if (entities_.number(pair->CurveUV()) == curve) uses_.in_parameter_space = true;
    std::vector<int> pcurves;
    flatten(pair->CurveUV(), 0, pcurves);
    add_side(pair->Surface(), pcurves, place);
    for (const int next : entities_.users(user)) {
      const int type = next < 0 ? 0 : entities_.records().type(next);
      if (type == 118 || type == 120 || type == 122 || type == 130)
        block("it defines a surface or an offset curve", next);
    }
  }

  void boundary(int user, int curve, const Place& place) {
    const auto loop = entities_.get<IGESGeom_Boundary>(user);
    if (loop.IsNull()) return block("a boundary that uses it cannot be read", user);
    bool in_space = false;
    for (int i = 1; i <= loop->NbModelSpaceCurves(); ++i) {
      if (entities_.number(loop->ModelSpaceCurve(i)) != curve) continue;
      if (std::exchange(in_space, true)) uses_.seam = true;
      std::vector<int> pcurves;
      for (int k = 1; k <= loop->NbParameterCurves(i); ++k) flatten(loop->ParameterCurve(i, k), 0, pcurves);
      if (loop->Sense(i) == 2) std::ranges::reverse(pcurves);
      add_side(loop->Surface(), pcurves, place);
    }
    uses_.in_parameter_space = uses_.in_parameter_space || !in_space;
  }

  void edge_list(int user, int curve, const Place& place) {
    std::set<int> loops;
    for (const EdgeUse& use : entities_.edge_uses(curve)) {
      const auto loop = entities_.get<IGESSolid_Loop>(use.loop);
      if (entities_.number(loop->Edge(use.index)) != user) continue;
      if (!loops.insert(use.loop).second) uses_.seam = true;
      std::vector<int> pcurves;
      for (int k = 1; k <= loop->NbParameterCurves(use.index); ++k)
        flatten(loop->ParametricCurve(use.index, k), 0, pcurves);
      if (!loop->Orientation(use.index)) std::ranges::reverse(pcurves);
      for (const int owner : entities_.users(use.loop)) {
        if (const auto face = entities_.get<IGESSolid_Face>(std::abs(owner)))
          add_side(face->Surface(), pcurves, place);
      }
    }
  }

  void enlarge(int entity, double scale) {
    const Setting& setting = entities_.setting(entity);
    uses_.scale = std::max(uses_.scale, scale * setting.scale);
    if (uses_.part.empty()) uses_.part = setting.part;
  }

  const Entities& entities_;
  Uses uses_;
  int visits_ = 0;
};

}  // namespace

Uses uses_of(const Entities& entities, int curve) {
  Search search(entities);
  search.visit(curve, {}, 0);
  return search.finish();
}

int count_uses(const Entities& entities, int pcurve) {
  for (int depth = 0; depth < kMaxDepth; ++depth) {
    const std::vector<int>& users = entities.users(pcurve);
    if (users.size() != 1 || users[0] < 0 || entities.records().type(users[0]) != 102)
      return static_cast<int>(users.size());
    pcurve = users[0];
  }
  return 2;
}

}  // namespace reparam::occt::iges
