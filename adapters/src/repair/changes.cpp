#include "repair/changes.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <span>

#include "reparam/reparametrize.hpp"
#include "say.hpp"

namespace reparam::occt {

void SurfaceRepair::decline(Diagnostic reason) {
  *this = {.report = {report.id, Status::kSkipped, {}, 0, report.poles_before, report.poles_before}};
  set_reason(report, std::move(reason));
}

std::optional<Gap> EdgeRepair::gap() const {
  std::optional<Gap> widest;
  for (const FaceRepair& side : faces) {
    if (!side.gap) continue;
    const Gap so_far = widest.value_or(Gap{});
    widest = {std::max(so_far.width, side.gap->width), so_far.proven && side.gap->proven};
  }
  return widest;
}

std::map<EntityId, double> raised_uncertainties(const Inventory& inventory, const Changes& changes) {
  std::map<EntityId, double> raised;
  for (const auto& [i, repair] : changes.curves) {
    if (repair->uncertainty == 0) continue;
    double& value = raised[inventory.curves[i].context];
    value = std::max(value, repair->uncertainty);
  }
  return raised;
}

std::set<std::size_t> differing_curves(const Changes& first, const Changes& second) {
  std::map<std::size_t, std::shared_ptr<const EdgeRepair>> differing;
  std::set_symmetric_difference(first.curves.begin(), first.curves.end(), second.curves.begin(),
                                second.curves.end(), std::inserter(differing, differing.end()));
  std::set<std::size_t> found;
  for (const auto& [curve, repair] : differing) found.insert(curve);
  return found;
}

Result skipped(const Curve& curve, Diagnostic reason) {
  Result result = skip(curve, {});
  set_reason(result.certificate, std::move(reason));
  return result;
}

// A map bends at knots, or all along, so each span's ends and quarters show any move.
bool moves_parameter(const ParameterMap& map, std::span<const double> knots) {
  const Interval domain = map.domain();
  for (std::size_t i = 0; i + 1 < knots.size(); ++i) {
    for (const double share : {0.0, 0.25, 0.5, 0.75}) {
      const double t = std::clamp(std::lerp(knots[i], knots[i + 1], share), domain.lower, domain.upper);
      if (std::abs(map.forward(t) - t) > kWriterRounding * domain.width()) return true;
    }
  }
  return false;
}

}  // namespace reparam::occt
