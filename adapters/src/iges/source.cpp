#include "iges/source.hpp"

#include <cmath>

#include "iges/splines.hpp"
#include "say.hpp"
#include "text/encoding.hpp"
#include "text/strings.hpp"

namespace reparam::occt::iges {

std::vector<Diagnostic> Source::warnings() const {
  std::vector<Diagnostic> found = entities.warnings();
  const double unit = entities.global().UnitValue();
  if (!(unit > 0) || !std::isfinite(unit)) throw Error("the Global section declares no unit that is known");
  if (const double scale = entities.global().Scale(); scale > 0 && scale != 1)
    found.push_back(say("model-space-scale", scale));
  return found;
}

CurveName Source::name(int entity, const std::string& part) const {
  const Handle(TCollection_HAsciiString) product = entities.global().SendName();
  return {name_of(entity), !part.empty() || product.IsNull() ? part : as_utf8(trimmed(product->ToCString()))};
}

double Source::enlargement() const {
  const double scale = entities.global().Scale();
  return scale > 0 && scale < 1 ? 1 / scale : 1;
}

double Source::uncertainty() const {
  return entities.global().Resolution() * entities.global().UnitValue() * enlargement();
}

void Source::add_own_traits(int entity, Uses& uses) const {
  constexpr int kParametricUse = 5;
  uses.scale *= enlargement();
  if (!(uses.scale < kLargestScale)) {
    uses.scale = 1;
    uses.obstacle = say("unknown-scale");
  }
  if (uses.obstacle.empty()) uses.obstacle = ambiguity_of(records, entity);
  if (uses.obstacle.empty() && uses.sides.empty() && entities.get(entity)->UseFlag() == kParametricUse)
    uses.obstacle = say("pcurve-without-surface");
}

CurveUsage Source::usage_of(const Uses& uses) const {
  return {.unit = entities.global().UnitValue() * uses.scale,
          .uncertainty = uncertainty(),
          .obstacle = uses.obstacle,
          .bounds_faces = !uses.sides.empty(),
          .seam = uses.seam,
          .ends = uses.ends};
}

gp_GTrsf Source::to_millimetres(const Side& side) const {
  const double unit = entities.global().UnitValue();
  return gp_GTrsf(gp_Mat(unit, 0, 0, 0, unit, 0, 0, 0, unit), {}).Multiplied(side.placement);
}

ParametrizedSurface Source::support_of(const Side& side, const gp_GTrsf& matrix, const Uses& uses) {
  ParametrizedSurface support = entities.support(side.surface);
  support.unit = uses.scale;
  support.to_uv.Multiply(in_plane(matrix));
  return support;
}

gp_GTrsf2d in_plane(const gp_GTrsf& matrix) {
  return {gp_Mat2d({matrix.Value(1, 1), matrix.Value(2, 1)}, {matrix.Value(1, 2), matrix.Value(2, 2)}),
          {matrix.Value(1, 4), matrix.Value(2, 4)}};
}

}  // namespace reparam::occt::iges
