#include "join/merges.hpp"

#include <algorithm>

#include "batch/naming.hpp"
#include "batch/parallel.hpp"
#include "geometry/exact_curve.hpp"
#include "geometry/transform.hpp"
#include "reparam/join.hpp"
#include "reparam/reparametrize.hpp"
#include "say.hpp"

namespace reparam::occt {
namespace {

/// Of the tolerance: the widest gap that `reparam::join` closes.
constexpr double kGapShare = 0.25;

struct ChainWork {
  std::size_t group;
  Chain chain;
  double slack = 0;
  Joining joining = {};
};

double budget_of(const SourceCurve& source, const CleanOptions& options, double tolerance) {
  return options.keep_tolerances && source.uncertainty > 0 ? std::min(tolerance, source.uncertainty)
                                                           : tolerance;
}

void join_chain(const JoinGroup& group, const CleanOptions& options, double tolerance, ChainWork& work) {
  std::vector<Curve> curves;
  for (const ChainCurve& link : work.chain.links) {
    const SourceCurve& source = group.curves[link.curve];
    curves.push_back(link.reversed ? backwards(source.spline.value()) : source.spline.value());
    // Placing a curve and turning it round rounds its poles and knots.
    work.slack = std::max(work.slack, source.slack + source.unit * smallest_tolerance(source.spline.value()));
  }
  const SourceCurve& first = group.curves[work.chain.links.front().curve];
  Options own = options.curve;
  own.tolerance = (budget_of(first, options, tolerance) - work.slack) / first.unit;
  own.sweep_path = own.sweep_path || first.in_model;
  naming(first.id, [&] {
    if (!(own.tolerance > 0)) throw Error(say("tolerance-too-fine-to-join", tolerance));
    work.joining = join(curves, own, work.chain.closed ? Wrap::kIfClosed : Wrap::kNever);
  });
}

Merge merge_of(const JoinGroup& group, const ChainWork& work, JoinedStretch stretch) {
  const std::vector<ChainCurve>& links = work.chain.links;
  Chain chain;
  for (std::size_t k = 0; k < stretch.count; ++k)
    chain.links.push_back(links[(stretch.first + k) % links.size()]);
  const Curve& curve = stretch.result.curve;
  const double opening =
      to_pnt(curve.point(curve.domain().lower)).Distance(to_pnt(curve.point(curve.domain().upper)));
  chain.closed = work.chain.closed && stretch.count == links.size() && opening <= smallest_tolerance(curve);
  const ChainCurve leader = std::ranges::min(chain.links, {}, &ChainCurve::curve);
  const SourceCurve& source = group.curves[leader.curve];
  CurveReport report = {source.id, stretch.result.certificate, std::move(stretch.input), curve};
  report.joined = stretch.count;
  Certificate& certificate = report.certificate;
  certificate.deviation = source.unit * certificate.deviation + work.slack;
  certificate.length = {
      source.unit * certificate.length.value,
      source.unit * certificate.length.error + 2 * static_cast<double>(stretch.count) * work.slack};
  return {work.group, std::move(chain), leader, std::move(report)};
}

void warn_of_coarse_vertices(std::span<const JoinGroup> groups, std::span<const ChainWork> all,
                             Merges& found) {
  std::size_t count = 0;
  double needed = 0;
  for (const ChainWork& work : all) {
    count += work.joining.coarse_vertices;
    needed = std::max(needed, groups[work.group].curves.front().unit * work.joining.coarse_tolerance);
  }
  if (count == 0) return;
  constexpr double kRoundedUp = 1.1;  // So that the figure, as printed, is enough.
  found.warnings.push_back(say("vertices-too-far-apart", count, kRoundedUp * needed));
}

}  // namespace

Merges merge_chains(std::span<const JoinGroup> groups, const CleanOptions& options, double tolerance,
                    const Message_ProgressRange& progress) {
  (void)join({}, options.curve);  // Bad options are refused whether or not there is a chain.
  std::vector<ChainWork> all;
  std::vector<double> costs;
  for (std::size_t g = 0; g < groups.size(); ++g) {
    if (groups[g].curves.empty()) continue;
    const SourceCurve& first = groups[g].curves.front();
    for (Chain& chain :
         chains_by_ends(groups[g].ends, kGapShare * budget_of(first, options, tolerance) / first.unit)) {
      costs.push_back(static_cast<double>(chain.links.size()));
      all.push_back({g, std::move(chain)});
    }
  }
  for_each_job(costs, options.threads, progress,
               [&](std::size_t i) { join_chain(groups[all[i].group], options, tolerance, all[i]); });
  Merges found;
  for (ChainWork& work : all) {
    for (JoinedStretch& stretch : work.joining.stretches) {
      Merge merge = merge_of(groups[work.group], work, std::move(stretch));
      if (merge.report.certificate.changed()) {
        found.merges.push_back(std::move(merge));
      } else {
        found.warnings.push_back(say("stretch-not-joined", merge.report.joined, merge.report.id.name,
                                     merge.report.certificate.reason_data));
      }
    }
  }
  warn_of_coarse_vertices(groups, all, found);
  if (found.merges.empty() && found.warnings.empty()) found.warnings.push_back(say("nothing-joined"));
  return found;
}

}  // namespace reparam::occt
