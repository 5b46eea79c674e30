#include "verify/verify.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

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
      const std::string change = fmt::format("OCCT imports {} {} from the input, and {} from the output",
                                             count.before, name, count.after);
      if (type == TopAbs_SOLID || type == TopAbs_FACE) throw verification_failure(change);
      report_->warnings.push_back(change +
                                  "; its importer adds and drops degenerate edges as it heals a model");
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

  void compare_bodies() {
    const std::vector<BodyCheck> before = check_bodies(before_, threads_);
    const std::vector<BodyCheck> after = check_bodies(after_, threads_);
    const BodyCheck all_before = total_of(before);
    const BodyCheck all_after = total_of(after);
    // A format that regroups the faces leaves only the totals to compare.
    const bool paired = std::ranges::equal(before, after, {}, &BodyCheck::faces, &BodyCheck::faces);
    for (std::size_t i = 0; paired && i < before.size(); ++i)
      require_no_worse(before[i], after[i], fmt::format("body {}", i + 1));
    require_no_worse(all_before, all_after, "the model");
    add("invalid_faces", all_before.invalid_faces, all_after.invalid_faces);
    add("boolean_check_faults", all_before.faults, all_after.faults);
    add("sampled_gap", all_before.gap, all_after.gap);
    if (all_after.faults > all_before.faults) {
      report_->warnings.push_back(fmt::format(
          "OCCT's Boolean argument check finds {} faults in the output and {} in the input, all in "
          "bodies that failed it before",
          all_after.faults, all_before.faults));
    }
  }

  std::vector<Comparison> figures;

 private:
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
    if (before.faults == 0 && after.faults > 0) {
      throw verification_failure(fmt::format(
          "{} passed OCCT's Boolean argument check (FreeCAD's Check geometry), and now has {} faults", name,
          after.faults));
    }
    if (!(after.gap <= before.gap + report_->tolerance)) {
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
  // Pieces have no counterparts, so a split model is judged by its bodies alone.
  if (report.new_faces + report.new_edges == 0) {
    verifier.compare_counts();
    verifier.compare_places();
  }
  verifier.compare_bodies();
  return std::move(verifier.figures);
}

}  // namespace reparam::occt
