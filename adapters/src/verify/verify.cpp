#include "verify/verify.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "say.hpp"
#include "shapes/topology.hpp"
#include "verify/bodies.hpp"
#include "verify/distances.hpp"

namespace reparam::occt {
namespace {

class Verifier {
 public:
  Verifier(TopoDS_Shape before, TopoDS_Shape after, int threads, Report& report)
      : before_(std::move(before)), after_(std::move(after)), threads_(threads), report_(&report) {}

  void compare_counts() {
    for (const auto& [name, type] : {std::pair{"solids", TopAbs_SOLID},
                                     {"faces", TopAbs_FACE},
                                     {"edges", TopAbs_EDGE},
                                     {"vertices", TopAbs_VERTEX}}) {
      const Comparison count = add(name, all_of(before_, type).size(), all_of(after_, type).size());
      if (count.before == count.after || (joined() && type >= TopAbs_EDGE)) continue;
      if (sewn() && type != TopAbs_FACE) continue;
      if (split() && type != TopAbs_SOLID && count.after > count.before) continue;
      const Diagnostic change = say("import-counts-differ", static_cast<std::size_t>(count.before), name,
                                    static_cast<std::size_t>(count.after));
      if (type == TopAbs_SOLID || type == TopAbs_FACE) throw verification_failure(change.text);
      add_warning(*report_, say("importer-changes-edges", change));
    }
  }

  void compare_places() {
    const double tolerance = report_->tolerance;
    const Distances edges = edge_distances(before_, after_, tolerance, threads_, joined());
    if (edges.unpaired > 0) {
      throw verification_failure(fmt::format(
          "{} edges of the imported input and output have no edge with the same ends in the other",
          edges.unpaired));
    }
    if (!(edges.largest <= tolerance))
      throw verification_failure(fmt::format("an edge lies {:.3g} mm from where it was", edges.largest));
    const Distances faces = surface_distances(before_, after_, tolerance, threads_);
    if (faces.unpaired > 0) {
      throw verification_failure(fmt::format(
          "{} faces of the input have no face with the same vertices in the output", faces.unpaired));
    }
    if (!(faces.largest <= tolerance))
      throw verification_failure(fmt::format("a surface lies {:.3g} mm from where it was", faces.largest));
    add("unpaired_edges", 0, edges.unpaired);
    add("sampled_deviation", 0.0, std::max(edges.largest, faces.largest));
  }

  /// Pieces have no counterparts, but each old edge has to lie along new ones.
  void compare_split_edges() {
    const double distance = distance_along_edges(before_, after_, reach(), threads_);
    if (!(distance <= reach()))
      throw verification_failure("an edge of the input does not lie along the edges of the output");
    add("sampled_deviation", 0.0, distance);
  }

  [[nodiscard]] bool split() const { return report_->new_faces + report_->new_edges > 0; }
  [[nodiscard]] bool sewn() const { return report_->sewing && report_->sewing->changed(); }

  void compare_bodies() {
    const auto [before, after, paired, unchanged] = occt::compare_bodies(before_, after_, threads_);
    const BodyCheck all_before = total_of(before);
    const BodyCheck all_after = total_of(after);
    for (std::size_t i = 0; paired && i < before.size(); ++i)
      require_no_worse(before[i], after[i], fmt::format("body {}", i + 1));
    require_no_worse(all_before, all_after, "the model");
    const auto unchecked = [](const auto& bodies) {
      return std::ranges::count(bodies, false, &BodyCheck::checked);
    };
    if (unchanged > 0) add("unchanged_bodies", unchanged, unchanged);
    if (!all_before.checked || !all_after.checked) {
      add("unchecked_bodies", unchecked(before), unchecked(after));
      add_warning(*report_, say("boolean-check-ran-out", unchecked(before), unchecked(after)));
    }
    add("invalid_faces", all_before.invalid_faces, all_after.invalid_faces);
    add("boolean_check_faults", all_before.faults, all_after.faults);
    add("sampled_gap", all_before.gap, all_after.gap);
    if (all_after.faults > all_before.faults)
      add_warning(*report_, say("more-boolean-faults", all_after.faults, all_before.faults));
  }

  std::vector<Comparison> figures;

 private:
  /// How far an edge may have moved. Sewing puts one of two in the place of both.
  [[nodiscard]] double reach() const { return report_->tolerance + (sewn() ? report_->sewing->gap : 0); }

  [[nodiscard]] bool joined() const {
    return std::ranges::any_of(report_->curves, [](const CurveReport& curve) { return curve.joined > 1; });
  }

  template <class Before, class After>
  Comparison add(const char* name, Before before, After after) {
    return figures.emplace_back(Comparison{name, static_cast<double>(before), static_cast<double>(after)});
  }

  void require_no_worse(const BodyCheck& before, const BodyCheck& after, std::string_view name) const {
    if (after.invalid_faces > before.invalid_faces) {
      throw verification_failure(
          fmt::format("OCCT finds {} invalid faces in {} of the input, and {} in the output",
                      before.invalid_faces, name, after.invalid_faces));
    }
    if (before.valid && !after.valid)
      throw verification_failure(
          fmt::format("OCCT finds {} valid in the input, but not in the output", name));
    // An invalid body may have had faults that the Boolean check could not look for, and so may loose faces.
    if (!sewn() && before.valid && before.checked && before.faults == 0 && after.faults > 0) {
      throw verification_failure(fmt::format(
          "{} passed OCCT's Boolean argument check (\"Run BOP check\" in FreeCAD), and now has {} faults",
          name, after.faults));
    }
    if (!(after.gap <= before.gap + reach())) {
      throw verification_failure(
          fmt::format("the widest gap between an edge of {} and its face grew from {:.3g} to {:.3g} mm", name,
                      before.gap, after.gap));
    }
  }

  TopoDS_Shape before_;
  TopoDS_Shape after_;
  int threads_;
  Report* report_;
};

}  // namespace

Error verification_failure(std::string_view cause) {
  return Error(fmt::format("verification failed, so nothing was written: {}", cause));
}

std::vector<Comparison> verify(const TopoDS_Shape& before, const TopoDS_Shape& after,
                               const CleanOptions& options, Report& report) {
  Verifier verifier(before, after, options.threads, report);
  verifier.compare_counts();
  verifier.split() || verifier.sewn() ? verifier.compare_split_edges() : verifier.compare_places();
  verifier.compare_bodies();
  return std::move(verifier.figures);
}

}  // namespace reparam::occt
