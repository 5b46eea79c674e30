#include "edit/warnings.hpp"

#include <algorithm>
#include <cmath>

#include "say.hpp"

namespace reparam::occt {

void warn_of_uncertainty(const Inventory& inventory, Report& report) {
  double least = INFINITY;
  std::size_t count = 0;
  for (std::size_t i = 0; i < inventory.curves.size(); ++i) {
    const double declared = inventory.curves[i].uncertainty;
    const Certificate& proof = report.curves[i].certificate;
    if (!proof.changed() || declared <= 0 || declared >= report.tolerance) continue;
    least = std::min(least, declared);
    count += proof.deviation > declared ? 1 : 0;
  }
  if (!std::isinf(least))
    add_warning(report, say("tolerance-exceeds-uncertainty", report.tolerance, least, count));
}

std::vector<Diagnostic> warnings_of_unpaired_pcurves(const Inventory& inventory, const Changes& changes,
                                                     const std::function<std::string(EntityId)>& name_of) {
  std::vector<std::pair<std::size_t, EntityId>> found;
  for (const auto& [curve, repair] : changes.curves) {
    const auto left = std::ranges::find_if(repair->faces, [](const FaceRepair& side) {
      return side.face.entity != 0 && (side.face.bare() || side.face.projected);
    });
    if (repair->changes_curve() && left != repair->faces.end()) found.emplace_back(curve, left->face.entity);
  }
  if (found.empty()) return {};
  const auto [curve, pcurve] = found.front();
  return {say("pcurves-left-behind", found.size(), inventory.curves[curve].id.name, name_of(pcurve))};
}

std::vector<Diagnostic> warnings_of(const Inventory& inventory, const Diagnostic& fate) {
  constexpr std::size_t kListed = 20;  // A screenful.
  std::vector<Diagnostic> warnings = inventory.warnings;
  const std::vector<Diagnostic>& broken = inventory.broken_curves;
  for (std::size_t i = 0; i < std::min(broken.size(), kListed); ++i)
    warnings.push_back(say("broken-curve", fate, broken[i]));
  if (broken.size() > kListed) warnings.push_back(say("more-broken-curves", broken.size() - kListed));
  return warnings;
}

}  // namespace reparam::occt
