#include "step/surface_uses.hpp"

#include "edit/policy.hpp"
#include "say.hpp"

namespace reparam::occt::step {
namespace {

class SurfaceWalk {
 public:
  SurfaceWalk(const Records& records, UseFinder& finder) : records_(records), finder_(finder) {}

  SurfaceUses run(Index surface) {
    // A trimmed surface's parameters count from its trim for some readers only.
    std::vector<std::pair<Index, bool>> open = {{surface, false}};
    while (!open.empty()) {
      const auto [record, trimmed] = open.back();
      open.pop_back();
      if (!uses_.aliases.insert(record).second) continue;
      for (const Index user : records_.users(record)) {
        const bool trims = records_.type(user) == "RECTANGULAR_TRIMMED_SURFACE";
        if (trims || records_.type(user) == "CURVE_BOUNDED_SURFACE")
          open.emplace_back(user, trimmed || trims);
        try {
          meet(record, user, trimmed);
        } catch (const Error& error) {
          block(say("user-unreadable", records_.label(user), error));
        }
      }
    }
    return std::move(uses_);
  }

 private:
  void block(Diagnostic why) {
    if (uses_.obstacle.empty()) uses_.obstacle = std::move(why);
  }

  /// `places` has those of u, and then as many of v.
  void add_parameters(Index user, std::initializer_list<std::size_t> places, bool trimmed) {
    if (trimmed) uses_.pinned = referenced_by(records_.label(user));
    const Value attributes = records_.parameters(user);
    std::size_t count = 0;
    for (const std::size_t place : places) {
      const Value& value =
          attributes[place].kind == Value::Kind::kList ? attributes[place][0] : attributes[place];
      if (value.kind != Value::Kind::kNumber) throw Error("its parameter is not a number");
      uses_.parameters[2 * count++ / places.size()].push_back(value);
    }
  }

  void meet(Index record, Index user, bool trimmed) {
    const std::string& type = records_.type(user);
    if (records_.is_anchor(user)) return block(referenced_by(records_.label(user)));
    if (type == "RECTANGULAR_TRIMMED_SURFACE") return add_parameters(user, {2, 3, 4, 5}, trimmed);
    if (type == "POINT_ON_SURFACE") {
      add_parameters(user, {2, 3}, trimmed);
      for (const Index holder : records_.users(user)) block(finder_.obstacle_to_shape(user, holder));
    } else if (type == "PCURVE") {
      const Index holder = records_.target(records_.parameters(user)[2]);
      uses_.pcurves.insert(records_.target(records_.attributes(holder, "REPRESENTATION", 0)[1][0]));
    } else if (type == "OFFSET_SURFACE") {
      block(say("basis-of-offset", records_.label(user)));
    } else if (role_of(records_, user) != Role::kSurfaceCurve) {  // Which only names it.
      if (records_.is_any(user, {"ADVANCED_FACE", "FACE_SURFACE", "CURVE_BOUNDED_SURFACE"}))
        uses_.faces.insert(user);
      if (records_.is(user, "GEOMETRIC_SET")) uses_.faces.insert(record);
      block(finder_.obstacle_to_shape(record, user));
    }
  }

  const Records& records_;
  UseFinder& finder_;
  SurfaceUses uses_;
};

}  // namespace

SurfaceUses surface_uses(const Records& records, UseFinder& finder, Index surface) {
  return SurfaceWalk(records, finder).run(surface);
}

}  // namespace reparam::occt::step
