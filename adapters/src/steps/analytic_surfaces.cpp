// Each surface gets the simplest form that fits it. The forms then share what they can, from the largest
// surface down, as that tells an axis or a radius best. Last, each is proven.
#include <Message_ProgressScope.hxx>
#include <algorithm>
#include <numeric>

#include "analytic/form_bound.hpp"
#include "analytic/shared_forms.hpp"
#include "batch/parallel.hpp"
#include "steps/steps.hpp"

namespace reparam::occt {
namespace {

struct Recognized {
  Form form;
  SurfaceSamples samples;
  double deviation;  ///< In the surface's own unit.

  [[nodiscard]] double size() const {
    const auto from_first = [&](const SurfaceSample& own) {
      return (own.point - samples.front().point).Modulus();
    };
    return from_first(std::ranges::max(samples, {}, from_first));
  }
};

double limit_of(const Workpiece& work, std::size_t surface) {
  return kSurfaceShare * work.tolerance / work.inventory.surfaces[surface].unit;
}

std::optional<Recognized> recognized(const UsedSurface& used, double limit) {
  std::optional<Recognized> found;
  std::ignore = failure_of([&] {  // An offset surface, say, allows no proof.
    const SurfaceSamples samples = samples_of(used);
    using enum Form::Kind;
    for (const Form::Kind kind : {kPlane, kCylinder, kSphere, kCone, kTorus}) {
      const std::optional<Form> form = fitted(kind, samples, limit);
      const double bound = form ? distance_bound(used, *form, limit) : INFINITY;
      if (bound > limit) continue;
      found = {*form, samples, bound};
      return;
    }
  });
  return found;
}

/// The analytic surfaces next to those that are recognized.
SharedForms neighbours_of(const Workpiece& work, const std::vector<std::size_t>& surfaces) {
  SharedForms shared;
  for (const std::size_t surface : surfaces) {
    for (const std::size_t curve : work.curves_on[surface]) {
      const EdgeGeometry* edge = work.geometry(curve);
      for (std::size_t k = 0; edge != nullptr && k < edge->faces.size(); ++k) {
        if (const std::optional<Form> form = form_of(edge->faces[k].support.surface)) shared.add(*form);
      }
    }
  }
  return shared;
}

}  // namespace

bool is_disguised(const UsedSurface& used, double tolerance) {
  return recognized(used, kSurfaceShare * tolerance).has_value();
}

std::vector<SurfaceRepair> analytic_surfaces(const Workpiece& work, const Message_ProgressRange& progress) {
  Message_ProgressScope scope(progress, nullptr, 2);
  const std::vector<SourceSurface>& old = work.inventory.surfaces;
  std::vector<std::optional<Recognized>> found(old.size());
  for_each_job(std::vector<double>(old.size(), 1), work.options.threads, scope.Next(), [&](std::size_t i) {
    if (old[i].used) found[i] = recognized(*old[i].used, limit_of(work, i));
  });
  std::vector<std::size_t> order(old.size());
  std::iota(order.begin(), order.end(), 0);
  std::erase_if(order, [&](std::size_t i) { return !found[i]; });
  std::ranges::stable_sort(order, std::greater(), [&](std::size_t i) { return found[i]->size(); });
  SharedForms shared = neighbours_of(work, order);
  for (const std::size_t i : order) {
    // The rest of the limit is for what lies between the samples.
    const Form form = shared.aligned(found[i]->form, found[i]->samples, limit_of(work, i) / kUnseenGap);
    if (const double bound = distance_bound(old[i].used.value(), form, limit_of(work, i));
        std::isfinite(bound))
      std::tie(found[i]->form, found[i]->deviation) = std::pair(form, bound);
    shared.add(found[i]->form);
  }
  return repair_each_surface(work, scope.Next(), [&](std::size_t i) {
    if (!found[i]) return SurfaceRepair{};
    const FormSurface fresh = form_surface(found[i]->form, old[i].used.value());
    return SurfaceRepair{
        .surface = fresh.surface.get(),
        .report = {.status = Status::kImproved, .deviation = old[i].unit * found[i]->deviation},
        .form = fresh};
  });
}

}  // namespace reparam::occt
