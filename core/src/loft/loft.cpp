// Checks the options, has each wall matched and skinned, and names the faults of the whole.
#include "reparam/loft.hpp"

#include <fmt/core.h>

#include <numeric>

#include "loft/caps.hpp"
#include "loft/gordon.hpp"
#include "loft/holes.hpp"
#include "loft/skin.hpp"
#include "remarks.hpp"
#include "reparam/reparametrize.hpp"

namespace reparam {
namespace detail {
namespace {

/// A wall before it is final.
struct WallPlan {
  Matching matching;
  std::vector<std::string> names;
  std::vector<Frame> frames = {};
  std::vector<double> stations = {};
  std::vector<double> creases = {0, 1};
  std::optional<Net> net = {};
};

void check(const LoftOptions& options) {
  const bool tangents = options.start_tangent || options.end_tangent;
  if (tangents && (options.ruled || options.ring || !options.guides.empty()))
    throw Error(fmt::format("a loft {} has no end tangents to set", options.ruled  ? "that is ruled"
                                                                    : options.ring ? "that is a ring"
                                                                                   : "along guides"));
  if (!options.guides.empty() && (options.ruled || options.ring))
    throw Error(fmt::format("a loft along guides cannot be {}", options.ruled ? "ruled" : "a ring"));
  for (const std::optional<EndTangent>& tangent : {options.start_tangent, options.end_tangent}) {
    if (tangent && tangent->direction && !std::isnormal(norm(to_vec(*tangent->direction))))
      throw Error("an end tangent is zero or not finite");
  }
}

void check_guided(std::span<const Section> sections, const MatchOptions& match_options,
                  const LoftOptions& options) {
  if (match_options.curve.method != Method::kSmooth || match_options.by != MatchBy::kArcLength)
    throw Error("a loft along guides is matched by arc length, with the smooth method");
  for (const Section& section : sections) {
    if (!section.pins.empty() || !match_options.extremes.empty())
      throw Error("a loft along guides takes no pins, as its guides pin it");
    if (!section.holes.empty()) throw Error(say("holes-with-guides", section.name));
  }
  for (const Section& guide : options.guides) check_sections(std::array{guide, guide}, match_options);
}

std::vector<std::string> names_of(std::span<const Section> sections) {
  std::vector<std::string> names;
  for (const Section& section : sections) names.push_back(section.name);
  return names;
}

double deviation_of(const WallPlan& plan, std::size_t k) {
  return plan.matching.sections[k].result.certificate.deviation;
}

/// Whether the last section is the first one again, whatever its seam.
bool repeats_first(const WallPlan& plan, double tolerance) {
  const Curve& first = plan.matching.sections.front().result.curve;
  const MeasuredCurve measured(first, {.tolerance = std::max(tolerance, smallest_tolerance(first))});
  const double near = tolerance + deviation_of(plan, 0) + deviation_of(plan, plan.frames.size() - 1);
  return std::ranges::all_of(plan.frames.back().points, [&](const Vec& point) {
    return norm(measured.path().jet(nearest_parameter(measured, point), point).point) <= near;
  });
}

void check_ends(const WallPlan& plan, const LoftOptions& options) {
  for (const bool at_end : {false, true}) {
    const Frame& frame = at_end ? plan.frames.back() : plan.frames.front();
    const std::string& name = at_end ? plan.names.back() : plan.names.front();
    if (frame.point && options.ring) throw Error(say("point-in-ring", name));
    if (frame.point && (at_end ? options.end_tangent : options.start_tangent))
      throw Error(say("point-with-tangent", name));
    if (options.solid && !frame.closed) throw Error(say("open-in-solid", name));
  }
}

/// From 0 to 1, in steps like the mean distance between neighbours.
std::vector<double> stations_of(const WallPlan& plan, bool ring) {
  constexpr double kConfusion = 1e-7;  // OCCT takes closer points for one.
  const std::size_t count = plan.frames.size();
  std::vector<double> stations = {0};
  for (std::size_t k = 0; k < (ring ? count : count - 1); ++k) {
    const std::size_t next = (k + 1) % count;
    const double mean = mean_distance(plan.frames[k], plan.frames[next]);
    if (mean <= kConfusion + deviation_of(plan, k) + deviation_of(plan, next))
      throw Error(say("sections-coincide", plan.names[k], plan.names[next]));
    stations.push_back(stations.back() + mean);
  }
  const double total = stations.back();
  for (double& station : stations) station /= total;
  return stations;
}

void prepare(WallPlan& plan, const LoftOptions& options, double tolerance) {
  plan.frames = frames_of(plan.matching);
  check_ends(plan, options);
  if (plan.net) return;
  if (options.ring && repeats_first(plan, tolerance)) plan.frames.pop_back();
  if (options.ring && plan.frames.size() < 3) throw Error("a ring needs at least 3 different sections");
  plan.stations = stations_of(plan, options.ring);
  if (options.ruled) plan.creases = plan.stations;
}

/// The names of the sections before and after a spot.
std::array<std::string_view, 2> neighbours_of(const Loft& loft, const Spot& spot) {
  const Wall& wall = loft.walls[spot.wall];
  // The last span of a ring lies past its last station.
  const auto last = wall.stations.end() - (wall.stations.back() < 1 ? 0 : 1);
  const auto k = static_cast<std::size_t>(std::upper_bound(wall.stations.begin() + 1, last, spot.v) -
                                          wall.stations.begin());
  return {wall.names[k - 1], wall.names[k % wall.names.size()]};
}

std::vector<Diagnostic> faults_of(const Loft& loft, std::span<const WallPlan> plans,
                                  std::span<const Net> nets, double tolerance) {
  std::vector<Mesh> meshes;
  for (std::size_t i = 0; i < nets.size(); ++i)
    meshes.emplace_back(nets[i], plans[i].matching.corners, plans[i].creases);
  const auto where = [&](const Spot& spot) {
    const auto [before, after] = neighbours_of(loft, spot);
    return say("spot-on-loft", before, after, for_message(nets[spot.wall].jet(spot.u, spot.v).point));
  };
  std::vector<Diagnostic> faults;
  for (std::size_t i = 0; i < meshes.size(); ++i) {
    if (const std::optional<Spot> fold = find_fold(meshes[i], i))
      faults.push_back(say("surface-folds", where(*fold)));
  }
  const std::vector<Frame>& frames = plans.front().frames;
  const auto seam = [](const Frame& frame) { return frame.closed && frame.flat(); };
  // A fit may drop details of the size of the tolerance, and Newton's method ends a little off a fine edge.
  const double smallest_loop = std::max(4 * tolerance, 1e-6 * meshes.front().size);
  if (const auto spots =
          find_crossing(meshes, {smallest_loop, {seam(frames.front()), seam(frames.back())}})) {
    const auto& [a, b] = *spots;
    const Diagnostic crossing = say("surface-crosses-itself", where(a));
    const auto other = neighbours_of(loft, b);
    faults.push_back(
        other == neighbours_of(loft, a) ? crossing : say("crosses-other-part", crossing, other[0], other[1]));
  }
  for (const bool at_end : {false, true}) {
    const std::optional<Cap>& cap = loft.caps[at_end ? 1 : 0];
    if (const std::optional<Spot> spot = cap ? find_piercing(meshes, *cap, at_end) : std::nullopt)
      faults.push_back(at_end ? say("pierces-end-cap", where(*spot))
                              : say("pierces-start-cap", where(*spot)));
  }
  for (std::size_t i = 1; i < meshes.size(); ++i) {
    for (std::size_t other = 0; other < meshes.size(); ++other) {
      if (other != i &&
          encloses(meshes[other], false, unit(frames.front().area), meshes[i].point(0, 0)) != (other == 0))
        faults.push_back(say(other == 0 ? "hole-outside" : "hole-inside-hole", plans[i].names.front(),
                             plans[other].names.front()));
    }
  }
  return faults;
}

Loft assembled(std::span<const WallPlan> plans, const LoftOptions& options, double tolerance, int tension) {
  Loft loft = {.ring = options.ring, .solid = options.solid};
  std::vector<Net> nets;
  for (const WallPlan& plan : plans) {
    nets.push_back(plan.net ? *plan.net : skin(plan.matching, plan.frames, plan.stations, options, tension));
    loft.walls.push_back({plan.matching, plan.names, nets.back().surface(), plan.stations, plan.creases,
                          faces_out(plan.frames, options.ring) == loft.walls.empty()});
    loft.walls.back().stations.resize(plan.names.size());  // Without a ring's return to its first section.
  }
  for (const bool at_end : {false, true}) {
    const Frame& frame = at_end ? plans.front().frames.back() : plans.front().frames.front();
    if (options.solid && !options.ring && !frame.flat())
      loft.caps[at_end ? 1 : 0] = cap_of(loft.walls, frame, at_end, tolerance);
  }
  loft.fault_data = faults_of(loft, plans, nets, tolerance);
  loft.faults = texts_of(loft.fault_data);
  loft.order.resize(plans.front().names.size());
  std::iota(loft.order.begin(), loft.order.end(), 0);
  return loft;
}

/// A skin with faults is drawn tighter, which mends those that the ruled surface does not have.
Loft finished(std::vector<WallPlan> plans, const LoftOptions& options, double tolerance) {
  for (WallPlan& plan : plans) prepare(plan, options, tolerance);
  for (const WallPlan& plan : std::span(plans).subspan(1)) {
    if (!plan.frames.front().closed || !plans.front().frames.front().closed)
      throw Error(say("open-hole", plan.names.front()));
  }
  Loft loft = assembled(plans, options, tolerance, 0);
  if (loft.faults.empty() || options.ruled || plans.front().net || plans.front().frames.size() < 3)
    return loft;
  for (const int tension : {1, 3, 5}) {
    if (Loft tighter = assembled(plans, options, tolerance, tension); tighter.faults.empty()) return tighter;
  }
  return loft;
}

Loft along_guides(std::span<const Section> sections, const MatchOptions& match_options,
                  const LoftOptions& options) {
  check_guided(sections, match_options, options);
  const double tolerance = match_options.curve.tolerance;
  const Network network = network_of(sections, options.guides, match_options);
  NetworkSurface found = surface_through(network, match_options);
  look_at_rulings(network.sections, found.matching);
  // The guides give the order, so the sections may double back.
  found.matching.warning_data = network.warnings;
  found.matching.warnings = texts_of(network.warnings);
  for (std::size_t k = 0; k < sections.size(); ++k)
    found.matching.sections[k].reversed = found.matching.sections[k].reversed != network.reversed[k];
  Loft loft = finished({{std::move(found.matching),
                         names_of(network.sections),
                         {},
                         found.stations,
                         found.creases,
                         std::move(found.net)}},
                       options, tolerance);
  loft.order = network.order;
  loft.section_distances = found.section_distances;
  loft.guide_distances = found.guide_distances;
  const auto judge = [&](std::span<const Section> curves, std::span<const double> distances) {
    for (std::size_t k = 0; k < curves.size(); ++k) {
      if (!(distances[k] <= tolerance))
        loft.fault_data.push_back(say("surface-may-miss", curves[k].name, distances[k]));
    }
  };
  judge(network.sections, loft.section_distances);
  judge(network.guides, loft.guide_distances);
  loft.faults = texts_of(loft.fault_data);
  return loft;
}

}  // namespace
}  // namespace detail

Loft loft(std::span<const Section> sections, const MatchOptions& match_options, const LoftOptions& options) {
  detail::check(options);
  detail::check_sections(sections, match_options);
  if (!options.guides.empty()) return detail::along_guides(sections, match_options, options);
  const bool straight =
      options.ruled || (sections.size() == 2 && !options.start_tangent && !options.end_tangent);
  const bool tapers = straight && !options.ring;
  std::vector<detail::WallPlan> plans;
  for (const std::vector<Section>& curves : detail::walls_of(sections)) {
    detail::check_sections(curves, match_options);
    MatchOptions own = match_options;
    if (!plans.empty()) own.centre.reset();  // A hole has a centre of its own.
    plans.push_back(
        {detail::match_sections(curves, own, {.tapers = tapers}).matching, detail::names_of(curves)});
    detail::look_at_rulings(curves, plans.back().matching);
  }
  return detail::finished(std::move(plans), options, match_options.curve.tolerance);
}

Loft skin(const Matching& matching, const LoftOptions& options) {
  detail::check(options);
  if (!options.guides.empty())
    throw Error("guides change how sections are matched, so loft the sections themselves");
  if (matching.sections.size() < 2) throw Error("a loft needs at least 2 sections");
  const Curve& model = matching.sections.front().result.curve;
  detail::WallPlan plan = {matching, {}};
  double tolerance = Options().tolerance;
  for (const MatchedSection& section : matching.sections) {
    plan.names.push_back(fmt::format("section {}", plan.names.size() + 1));
    if (section.result.curve.degree() != model.degree() || section.result.curve.knots() != model.knots())
      throw Error(say("section-not-matched", plan.names.back()));
    tolerance = std::max(tolerance, section.result.certificate.deviation);
  }
  if (matching.corners.size() < 2 || !std::ranges::is_sorted(matching.corners) ||
      Interval{matching.corners.front(), matching.corners.back()} != model.domain())
    throw Error("the corners of the matching do not rise from one end of its sections to the other");
  return detail::finished({std::move(plan)}, options, tolerance);
}

}  // namespace reparam
