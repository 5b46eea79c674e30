#include "json/joined_curves.hpp"

#include <Message_ProgressScope.hxx>
#include <map>

#include "geometry/transform.hpp"
#include "join/merges.hpp"
#include "json/json_file.hpp"
#include "json/json_text.hpp"

namespace reparam::occt {
namespace {

/// The lines of the report, by the entry whose place each takes.
using Lines = std::map<std::size_t, CurveReport>;

/// Scalar functions are in no group, and curves in the plane are not joined with those in space.
struct Groups {
  explicit Groups(const std::vector<Job>& jobs) {
    for (std::size_t i = 0; i < jobs.size(); ++i) {
      const Curve& curve = jobs[i].curve;
      if (curve.dimension() == 1) continue;
      const std::size_t g = curve.dimension() - 2;
      entries.at(g).push_back(i);
      groups.at(g).jobs.push_back(jobs[i]);
      groups.at(g).ends.push_back({CurveEnd{to_pnt(curve.point(curve.domain().lower))},
                                   CurveEnd{to_pnt(curve.point(curve.domain().upper))}});
    }
  }

  std::array<JoinGroup, 2> groups;
  std::array<std::vector<std::size_t>, 2> entries;
};

std::string with_lines(std::string_view text, const Lines& lines) {
  Json root = parse_json(text);
  const std::vector<const Json*> entries = curve_entries(root);
  Json kept = Json::array();
  for (const auto& [index, line] : lines) {
    kept.push_back(*entries[index]);
    if (line.certificate.changed()) put_curve(line.after, kept.back());
  }
  if (entries.size() == 1 && entries.front() == &root) return json_text(kept.front());
  // The list is a part of the root, which is not const.
  (root.is_array() ? root : const_cast<Json&>(required(root, "curves"))) = std::move(kept);
  return json_text(root);
}

}  // namespace

JoinedJson join_json(std::string_view text, const CleanOptions& options,
                     const Message_ProgressRange& progress) {
  Message_ProgressScope scope(progress, "Joining", 2);
  Contents contents = open_json(text)->read(options);
  const Groups found(contents.jobs);
  Merges merged =
      merge_chains(found.groups, options, tolerance_for(options, contents.diagonal), scope.Next());
  Lines lines;
  std::vector<bool> taken(contents.jobs.size());
  for (Merge& merge : merged.merges) {
    const std::vector<std::size_t>& entries = found.entries.at(merge.group);
    for (const Link& link : merge.chain.links) taken[entries[link.curve]] = true;
    lines.emplace(entries[merge.leader.curve], std::move(merge.report));
  }
  std::vector<Job> others;
  for (std::size_t i = 0; i < taken.size(); ++i) {
    if (!taken[i]) others.push_back(std::move(contents.jobs[i]));
  }
  Batch batch(std::move(others), options, contents.diagonal);
  batch.clean([](std::size_t /*job*/, double /*error*/) { return Sides{}; }, scope.Next());
  Report report = batch.report();
  for (std::size_t i = 0, next = 0; i < taken.size(); ++i) {
    if (!taken[i]) lines.emplace(i, std::move(report.curves[next++]));
  }
  JoinedJson joined = {with_lines(text, lines), std::move(report)};
  joined.report.curves.clear();
  for (auto& [index, line] : lines) joined.report.curves.push_back(std::move(line));
  for (const std::vector<std::string>& warnings : {contents.warnings, merged.warnings})
    joined.report.warnings.insert(joined.report.warnings.end(), warnings.begin(), warnings.end());
  return joined;
}

}  // namespace reparam::occt
