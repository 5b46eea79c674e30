#include "json/joined_curves.hpp"

#include <Message_ProgressScope.hxx>
#include <map>
#include <utility>

#include "geometry/transform.hpp"
#include "join/merges.hpp"
#include "json/json_file.hpp"
#include "json/json_text.hpp"
#include "say.hpp"
#include "steps/steps.hpp"

namespace reparam::occt {
namespace {

/// The lines of the report, by the entry whose place each takes.
using Lines = std::map<std::size_t, CurveReport>;

/// Scalar functions are in no group, and curves in the plane are not joined with those in space.
struct Groups {
  explicit Groups(const std::vector<SourceCurve>& curves) {
    for (std::size_t i = 0; i < curves.size(); ++i) {
      const Curve& curve = curves[i].spline.value();
      if (curve.dimension() == 1) continue;
      const std::size_t g = curve.dimension() - 2;
      entries.at(g).push_back(i);
      groups.at(g).curves.push_back(curves[i]);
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
  const std::unique_ptr<FileSource> file = open_json(text);
  Inventory& inventory = file->inventory;
  const Groups found(inventory.curves);
  Merges merged =
      merge_chains(found.groups, options, tolerance_for(options, inventory.diagonal), scope.Next());
  Lines lines;
  std::vector<bool> taken(inventory.curves.size());
  for (Merge& merge : merged.merges) {
    const std::vector<std::size_t>& entries = found.entries.at(merge.group);
    for (const ChainCurve& link : merge.chain.links) taken[entries[link.curve]] = true;
    lines.emplace(entries[merge.leader.curve], std::move(merge.report));
  }
  std::vector<SourceCurve> all = std::exchange(inventory.curves, {});
  for (std::size_t i = 0; i < taken.size(); ++i) {
    if (!taken[i]) inventory.curves.push_back(std::move(all[i]));
  }
  Report report = repair(*file, cleaning(), options, {}, scope.Next()).report;
  for (std::size_t i = 0, next = 0; i < taken.size(); ++i) {
    if (!taken[i]) lines.emplace(i, std::move(report.curves[next++]));
  }
  JoinedJson joined = {with_lines(text, lines), std::move(report)};
  joined.report.curves.clear();
  for (auto& [index, line] : lines) joined.report.curves.push_back(std::move(line));
  add_warnings(joined.report, inventory.warnings);
  add_warnings(joined.report, merged.warnings);
  return joined;
}

}  // namespace reparam::occt
