#include "iges/uses.hpp"

#include <IGESGeom_Boundary.hxx>
#include <IGESGeom_CompositeCurve.hxx>
#include <IGESGeom_CurveOnSurface.hxx>
#include <IGESSolid_EdgeList.hxx>
#include <IGESSolid_Face.hxx>
#include <IGESSolid_Loop.hxx>
#include <IGESSolid_VertexList.hxx>
#include <algorithm>
#include <set>
#include <utility>

#include "iges/types.hpp"
#include "say.hpp"

namespace reparam::occt::iges {
namespace {

/// Of curves that are built on one another. Files have two or three.
constexpr int kMaxDepth = 32;
/// Composite curves that share members can double the paths at each level.
constexpr int kMaxSteps = 1'000'000;

/// Where a curve stands in what is built of it.
struct Place {
  gp_GTrsf placement;
  std::size_t position = 0;  ///< Among so many curves in a row.
  std::size_t count = 1;
  double chained = 1;  ///< The product of the `chained_scale`s on the way.

  [[nodiscard]] double scale() const { return stretch_of(placement) * chained; }
};

/// Walks the curves that are built on one curve. Above those, only its shape matters.
class CurveWalk {
 public:
  CurveWalk(const Entities& entities, Holders& holders, int curve)
      : entities_(entities), holders_(holders), curve_(curve) {}

  Uses run() {
    visit(curve_, {}, 0);
    return std::move(uses_);
  }

 private:
  void visit(int entity, Place place, int depth) {
    if (exhausted(entity, depth)) return;
    block(own_obstacle(entities_, entity));
    place.placement.PreMultiply(entities_.get(entity)->Location());
    place.chained *= chained_scale(*entities_.get(entity));
    uses_.scale = std::max(uses_.scale, place.scale());
    const std::vector<int>& users = entities_.users(entity);
    for (const int user : std::set(users.begin(), users.end())) {
      const int type = user < 0 ? kNull : entities_.records().type(user);
      if (const auto whole = as<IGESGeom_CompositeCurve>(user)) {
        composite(*whole, user, entity, place, depth);
      } else if (const auto pair = as<IGESGeom_CurveOnSurface>(user)) {
        curve_on_surface(*pair, user, entity, place, depth);
      } else if (const auto loop = as<IGESGeom_Boundary>(user)) {
        boundary(*loop, entity, place);
        visit(user, place, depth + 1);
      } else if (type == kLoop) {
        uses_.in_parameter_space = true;
      } else {
        if (const auto list = as<IGESSolid_EdgeList>(user)) edge_list(*list, user, entity, place);
        hold(holders_.by(user, entity, entity == curve_), place);
      }
    }
  }

  template <class T>
  [[nodiscard]] Handle(T) as(int user) const {
    return user < 0 ? nullptr : entities_.get<T>(user);
  }

  void block(Diagnostic why) {
    if (uses_.obstacle.empty()) uses_.obstacle = std::move(why);
  }

  bool exhausted(int entity, int depth) {
    if (depth <= kMaxDepth && ++steps_ <= kMaxSteps) return false;
    block(say("nested-too-deeply", entities_.label(entity)));
    return true;
  }

  void hold(Holding holding, const Place& place) {
    uses_.scale = std::max(uses_.scale, place.scale() * holding.scale);
    if (uses_.part.empty()) uses_.part = std::move(holding.part);
    block(std::move(holding.obstacle));
  }

  /// Appends the curves of a composite one in their order, or the curve itself. Points do not count.
  void flatten(const Handle(IGESData_IGESEntity) & curve, std::vector<PlacedCurve>& row,
               const gp_GTrsf& outer = {}, int depth = 0) {
    const int entity = entities_.number(curve);
    if (entity == 0 || exhausted(entity, depth)) return;
    const int type = entities_.records().type(entity);
    if (type == kPoint || type == kConnectPoint) return;
    const gp_GTrsf placement = outer.Multiplied(curve->Location());
    const auto composite = Handle(IGESGeom_CompositeCurve)::DownCast(curve);
    if (composite.IsNull()) return row.push_back({entity, placement});
    for (int i = 1; i <= composite->NbCurves(); ++i) flatten(composite->Curve(i), row, placement, depth + 1);
  }

  void add_side(const Handle(IGESData_IGESEntity) & surface, std::vector<PlacedCurve> pcurves,
                const Place& place, bool master = false) {
    const auto counterpart = pcurves.size() == place.count ? std::optional(place.position) : std::nullopt;
    uses_.sides.push_back(
        {entities_.number(surface), std::move(pcurves), counterpart, place.placement, master});
  }

  void composite(const IGESGeom_CompositeCurve& whole, int user, int member, const Place& place, int depth) {
    std::vector<PlacedCurve> row;
    std::vector<std::size_t> positions;
    for (int i = 1; i <= whole.NbCurves(); ++i) {
      if (entities_.number(whole.Curve(i)) == member) positions.push_back(row.size());
      flatten(whole.Curve(i), row);
    }
    const std::size_t sides = uses_.sides.size();
    for (const std::size_t position : positions)
      visit(user, {place.placement, position + place.position, row.size(), place.chained}, depth + 1);
    if (positions.size() > 1 && uses_.sides.size() > sides) uses_.seam = true;
  }

  /// It is a curve in its turn, of which composite curves and surfaces may be built.
  void curve_on_surface(const IGESGeom_CurveOnSurface& pair, int user, int curve, const Place& place,
                        int depth) {
    if (entities_.number(pair.CurveUV()) == curve) {
      uses_.in_parameter_space = true;
      return;
    }
    std::vector<PlacedCurve> pcurves;
    flatten(pair.CurveUV(), pcurves);
    constexpr int kPrefersPcurve = 1;
    add_side(pair.Surface(), std::move(pcurves), place, pair.PreferenceMode() == kPrefersPcurve);
    visit(user, place, depth + 1);
  }

  void boundary(const IGESGeom_Boundary& loop, int curve, const Place& place) {
    constexpr int kReversed = 2;
    constexpr int kPrefersPcurves = 2;
    bool in_space = false;
    for (int i = 1; i <= loop.NbModelSpaceCurves(); ++i) {
      if (entities_.number(loop.ModelSpaceCurve(i)) != curve) continue;
      if (std::exchange(in_space, true)) uses_.seam = true;
      std::vector<PlacedCurve> pcurves;
      for (int k = 1; k <= loop.NbParameterCurves(i); ++k) flatten(loop.ParameterCurve(i, k), pcurves);
      if (loop.Sense(i) == kReversed) std::ranges::reverse(pcurves);
      add_side(loop.Surface(), std::move(pcurves), place, loop.PreferenceType() == kPrefersPcurves);
    }
    uses_.in_parameter_space = uses_.in_parameter_space || !in_space;
  }

  void add_end(const Handle(IGESSolid_VertexList) & vertices, int index, const Place& place) {
    if (vertices && index >= 1 && index <= vertices->NbVertices())
      uses_.ends.push_back({vertices->Vertex(index), place.placement});
  }

  void edge_list(const IGESSolid_EdgeList& list, int user, int curve, const Place& place) {
    std::set<int> loops;
    for (const EdgeUse& use : entities_.edge_uses(curve)) {
      const auto loop = entities_.get<IGESSolid_Loop>(use.loop);
      if (entities_.number(loop->Edge(use.index)) != user) continue;
      if (!loops.insert(use.loop).second) uses_.seam = true;
      if (const int edge = loop->ListIndex(use.index); place.count == 1) {
        add_end(list.StartVertexList(edge), list.StartVertexIndex(edge), place);
        add_end(list.EndVertexList(edge), list.EndVertexIndex(edge), place);
      }
      std::vector<PlacedCurve> pcurves;
      for (int k = 1; k <= loop->NbParameterCurves(use.index); ++k)
        flatten(loop->ParametricCurve(use.index, k), pcurves);
      if (!loop->Orientation(use.index)) std::ranges::reverse(pcurves);
      for (const int owner : entities_.users(use.loop)) {
        if (const auto face = as<IGESSolid_Face>(owner)) add_side(face->Surface(), pcurves, place);
      }
    }
  }

  const Entities& entities_;
  Holders& holders_;
  int curve_;
  Uses uses_;
  int steps_ = 0;
};

}  // namespace

Uses uses_of(const Entities& entities, Holders& holders, int curve) {
  return CurveWalk(entities, holders, curve).run();
}

bool is_shared(const Entities& entities, int pcurve) {
  for (int depth = 0; depth < kMaxDepth; ++depth) {
    const std::vector<int>& users = entities.users(pcurve);
    if (users.size() != 1 || users[0] < 0 || !own_obstacle(entities, pcurve).empty()) return true;
    if (entities.records().type(users[0]) != kCompositeCurve) return false;
    pcurve = users[0];
  }
  return true;
}

}  // namespace reparam::occt::iges
