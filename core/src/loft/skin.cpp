#include "loft/skin.hpp"

#include <algorithm>
#include <numbers>

#include "loft/probes.hpp"

namespace reparam::detail {
namespace {

/// How far a height lies above the range from `low` to `high`, or with a negative sign below it.
double outside(double height, double low, double high) { return height - std::clamp(height, low, high); }

class Skinner {
 public:
  Skinner(const Skeleton& skeleton, const LoftOptions& options)
      : skeleton_(skeleton),
        tangents_{options.start_tangent, options.end_tangent},
        ring_(options.ring),
        headings_(headings_of(skeleton.frames, options)) {
    // Radians. A cubic follows so short an arc to a few millionths of its radius.
    constexpr double kArc = std::numbers::pi / 15;
    if (ring_) headings_.push_back(headings_.front());
    for (const Motion& motion : skeleton.motions)
      steps_.push_back(static_cast<int>(std::ceil(motion.angle / kArc - 1e-3)));
    for (std::size_t k = 0; k <= intervals(); ++k) centres_.push_back(homogeneous(frame(k).centre, 1));
    for (const int end : {0, 1}) speeds_[end] = tangents_[end] ? end_speed(end) : 0;
    probes_ = probes_of(skeleton, headings_);
    measure_probes();
  }

  [[nodiscard]] Tension fair_tension(int steps) const {
    const auto kind = [&](int end) {
      return ring_ ? Tension::End::kPeriodic : tangents_[end] ? Tension::End::kClamped : Tension::End::kFree;
    };
    Tension tension(skeleton_.stations, {kind(0), kind(1)}, straight_intervals());
    for (bool again = true; again; again = tension.tighten()) {
      const TensionSpline spline(tension, probe_places(tension, steps_));
      const Trace spine = trace(spline, centres_);
      Trace before;
      for (std::size_t i = 0; i < probes_.size(); ++i) {
        Trace row = trace(spline, probes_[i].points);
        look_for_dents(i, spline, row, tension);
        for (std::size_t k = 0; k < intervals(); ++k) {
          look_at_interval(k, probes_[i], spline, {&row, &spine}, tension);
          if (i + skeleton_.matching.corners.size() > probes_.size())
            look_at_side(k, spline, {&before, &row}, tension);
        }
        before = std::move(row);
      }
    }
    if (steps > 0) tension.tighten_all(steps);
    return tension;
  }

  /// Sets the knots in v, and puts the rows of poles in the place of the sections' own.
  void fill(Net& net, const Tension& tension) const {
    const TensionSpline spline(tension, knot_places(tension, steps_));
    const std::size_t from = skeleton_.margin;
    const std::size_t to = intervals() - skeleton_.margin;
    net.v = {3, spline.knots(from, to)};
    std::vector<Row> rows(net.v.size());
    for (std::size_t i = 0; i < net.u.size(); ++i) {
      std::vector<Vec> points;
      for (const Row& section : net.rows) points.push_back(section[i]);
      const std::vector<Vec> poles = spline.poles(trace(spline, points, true).spline, from, to);
      for (std::size_t j = 0; j < rows.size(); ++j) rows[j].push_back(poles[j]);
    }
    net.rows = std::move(rows);
  }

 private:
  /// A row of the surface, and at each place its path under the motions alone.
  struct Trace {
    TensionSpline::Solution spline;
    std::vector<RowJet> paths;
  };

  [[nodiscard]] std::size_t intervals() const { return skeleton_.motions.size(); }
  [[nodiscard]] const Frame& frame(std::size_t k) const {
    return skeleton_.frames[k % skeleton_.frames.size()];
  }
  [[nodiscard]] double width(std::size_t k) const {
    return skeleton_.stations[k + 1] - skeleton_.stations[k];
  }
  [[nodiscard]] std::size_t end_interval(int end) const { return end == 0 ? 0 : intervals() - 1; }

  [[nodiscard]] RowJet path(std::span<const Vec> points, Place place) const {
    const auto [k, x] = place;
    const RowJet jet = skeleton_.motions[k].path(points[k], points[k + 1], x);
    return {jet.point, (1 / width(k)) * jet.velocity, (1 / width(k) / width(k)) * jet.acceleration};
  }

  [[nodiscard]] Vec end_direction(int end) const {
    const std::optional<Point> given = tangents_[end].value_or(EndTangent{}).direction;
    return given ? unit(to_vec(*given)) : end == 0 ? headings_.front() : headings_.back();
  }

  /// That of the centre: as fast as it goes anyway, but not so fast that it passes the next section.
  [[nodiscard]] double end_speed(int end) const {
    const std::size_t k = end_interval(end);
    const Vec own = path(centres_, {k, 1.0 * end}).velocity;
    const double usual =
        skeleton_.motions[k].turns() ? norm(own) : mean_distance(frame(k), frame(k + 1)) / width(k);
    const double ahead = dot(own, end_direction(end));
    return ahead > 0 ? std::clamp(2 * ahead, usual / 8, usual) : usual;
  }

  /// In a bend, the outer rows are faster than the inner ones.
  [[nodiscard]] Vec end_slope(std::span<const Vec> points, int end) const {
    if (!tangents_[end]) return {};
    const std::size_t k = end_interval(end);
    const Motion& motion = skeleton_.motions[k];
    const Vec& point = points[k + end];
    const Vec spin = (motion.angle / width(k)) * cross(motion.axis, point - point.w * centres_[k + end]);
    return (point.w * speeds_[end] + dot(spin, end_direction(end))) * end_direction(end);
  }

  [[nodiscard]] Trace trace(const TensionSpline& spline, const std::vector<Vec>& points,
                            bool at_knots = false) const {
    TensionSpline::Data data = {points, {end_slope(points, 0), end_slope(points, 1)}};
    std::vector<RowJet> paths;
    for (const Place& place : spline.places()) {
      paths.push_back(path(points, place));
      // A spline through points of a circle has this much more curvature at its knots than the circle.
      const double step = skeleton_.motions[place.interval].angle / std::max(1, steps_[place.interval]);
      data.sides.push_back((at_knots ? 1 + step * step / 12 : 1) * paths.back().acceleration);
    }
    return {spline.through(data), std::move(paths)};
  }

  /// The normal of the surface, where a probe has this velocity at a station.
  [[nodiscard]] Vec normal(const Probe& probe, std::size_t k, const Vec& velocity) const {
    return unit(cross(cross(headings_[k], probe.directions[k]), velocity));
  }

  /// The change of slope of a probe's polygon at each station, across the surface.
  [[nodiscard]] std::vector<double> turns_of(const Probe& probe) const {
    const auto chord = [&](std::size_t k) {
      return (1 / width(k)) * (probe.points[k + 1] - probe.points[k]);
    };
    const std::array ends = {ring_ ? chord(intervals() - 1) : end_slope(probe.points, 0),
                             ring_ ? chord(0) : end_slope(probe.points, 1)};
    std::vector<double> turns;
    for (std::size_t k = 0; k <= intervals(); ++k) {
      const Vec in = k > 0 ? chord(k - 1) : ends[0];
      const Vec out = k < intervals() ? chord(k) : ends[1];
      const bool free = norm(in) == 0 || norm(out) == 0;
      turns.push_back(free ? 0 : dot(out - in, normal(probe, k, in + out)));
    }
    return turns;
  }

  /// What the fits of an interval's sections, and the rounding of their seams, may have moved a point by.
  [[nodiscard]] double noise(std::size_t k) const {
    const auto deviation = [&](std::size_t section) {
      return skeleton_.matching.sections[section % skeleton_.frames.size()].result.certificate.deviation;
    };
    return 1e-6 * frame(k).length + deviation(k) + deviation(k + 1);
  }

  /// The change of slope that this can make at a station.
  [[nodiscard]] double turn_noise(std::size_t k) const {
    const std::size_t before = k > 0 ? k - 1 : end_interval(ring_ ? 1 : 0);
    const std::size_t after = k < intervals() ? k : end_interval(ring_ ? 0 : 1);
    return noise(before) / width(before) + noise(after) / width(after);
  }

  void measure_probes() {
    sharpest_.assign(intervals() + 1, 0);
    for (std::size_t k = 0; k < intervals(); ++k) {
      double radius = 1e-3 * mean_distance(frame(k), frame(k + 1));  // For lines, which have none.
      for (const Frame* own : {&frame(k), &frame(k + 1)}) {
        if (!own->flat()) radius = std::max(radius, 2 * norm(own->area) / own->length);
      }
      sizes_.push_back(radius);
    }
    for (const Probe& probe : probes_) {
      turns_.push_back(turns_of(probe));
      for (std::size_t k = 0; k <= intervals(); ++k)
        sharpest_[k] = std::max(sharpest_[k], std::abs(turns_.back()[k]));
      for (std::size_t k = 0; k < intervals(); ++k)
        sizes_[k] = std::max(sizes_[k], std::abs(growth(probe, k)));
    }
  }

  /// How far a probe moves out from the centre within an interval, apart from the motion.
  [[nodiscard]] double growth(const Probe& probe, std::size_t k) const {
    return dot(probe.directions[k], skeleton_.motions[k].turned(probe.points[k + 1] - centres_[k + 1], -1) -
                                        (probe.points[k] - centres_[k]));
  }

  /// Those between two equal sections, and those beside a section that lies on the rulings of its neighbours,
  /// unless the loft only changes its sense of bending there.
  [[nodiscard]] std::vector<bool> straight_intervals() const {
    const auto in_line = [&](std::size_t k) {
      if ((!ring_ && (k == 0 || k == intervals())) || sharpest_[k] > turn_noise(k)) return false;
      const std::size_t before = k > 0 ? k - 1 : intervals() - 1;
      const std::size_t after = k < intervals() ? k + 1 : 1;
      return std::ranges::none_of(turns_, [&](const std::vector<double>& turns) {
        return turns[before] * turns[after] < 0 && std::abs(turns[before]) > turn_noise(before) &&
               std::abs(turns[after]) > turn_noise(after);
      });
    };
    std::vector<bool> straight;
    for (std::size_t k = 0; k < intervals(); ++k) {
      const bool equal = std::ranges::all_of(probes_, [&](const Probe& probe) {
        return norm(probe.points[k + 1] - probe.points[k] - (centres_[k + 1] - centres_[k])) <= noise(k);
      });
      straight.push_back(!skeleton_.motions[k].turns() && (equal || in_line(k) || in_line(k + 1)));
    }
    return straight;
  }

  void look_for_dents(std::size_t i, const TensionSpline& spline, const Trace& row, Tension& tension) const {
    // Of the sharpest turn at a station. A row that turns by less is all but straight there, and may bend
    // either way by the rest. Without that, the rows where a loft goes from convex to concave would put all
    // the others under tension.
    constexpr double kFaint = 0.05;
    std::vector<double> bends;
    std::vector<double> slack;
    for (std::size_t k = 0; k <= intervals(); ++k) {
      const RowJet& jet = k < intervals() ? row.spline.jets[spline.first_place(k)] : row.spline.jets.back();
      bends.push_back(dot(row.spline.bends[k], normal(probes_[i], k, jet.velocity)));
      slack.push_back(turn_noise(k) + std::max(0.0, kFaint * sharpest_[k] - std::abs(turns_[i][k])));
    }
    tension.blame_dents(turns_[i], bends, slack);
  }

  /// How far a probe may lie outside the two sections of an interval, in a direction.
  [[nodiscard]] double allowance(std::size_t k, const Probe& probe, int end) const {
    // Of a section's radius, or of the change from one to the next. Less makes the surface look faceted.
    constexpr double kShare = 0.01;
    // The same for a row that runs level, as a keel does: about 1 mm on a boat. Less bends too abruptly
    // there.
    constexpr double kLevelShare = 3e-4;
    // Of the way that the centre moves at right angles to it. A spine that turns by 45 degrees needs this.
    constexpr double kSideways = 0.1;
    // Past a point or a line, the surface would pass through itself.
    if (frame(k + end).flat() && frame(k + end).closed) return 1e-9 * sizes_[k];
    const Vec& direction = probe.directions[k + end];
    const bool level = std::abs(dot(direction, probe.points[k + 1] - probe.points[k])) <= noise(k);
    const double sideways =
        std::abs(dot(cross(direction, headings_[k + end]), centres_[k + 1] - centres_[k]));
    return noise(k) + (level ? kLevelShare * sizes_[k] : kShare * sizes_[k] + kSideways * sideways);
  }

  /// Blames the reaches that make a probe overshoot, lose its distance from the centre in a motion, or lean
  /// too far. The traces are those of the probe and of the centre.
  void look_at_interval(std::size_t k, const Probe& probe, const TensionSpline& spline,
                        std::array<const Trace*, 2> traces, Tension& tension) const {
    constexpr double kBore = 0.004;  // Of the radius. A pipe then keeps its bore to better than 1%.
    const auto [row, spine] = traces;
    const Motion& motion = skeleton_.motions[k];
    const std::array ends = {spline.first_place(k), spline.first_place(k + 1) - 1};
    const auto pull = [&](const Trace* some, int end) {
      return some->spline.bends[k + end] - some->paths[ends[end]].acceleration;
    };
    const std::array pulls = {pull(row, 0), pull(row, 1)};
    const std::array allowances = {allowance(k, probe, 0), allowance(k, probe, 1)};
    // The user has asked for whatever bulge an end tangent makes.
    std::array<Vec, 2> leads = {};
    for (const int end : {0, 1}) {
      if (tangents_[end] && k == end_interval(end))
        leads[end] = width(k) * (row->spline.jets[ends[end]].velocity - row->paths[ends[end]].velocity);
    }
    for (std::size_t i = ends[0]; i <= ends[1]; ++i) {
      const Place place = spline.places()[i];
      const double x = place.x;
      const RowJet& jet = row->spline.jets[i];
      const RowJet& own = row->paths[i];
      const Vec lead = (x * (1 - x)) * ((1 - x) * leads[0] - x * leads[1]);
      const int nearer = x < 0.5 ? 0 : 1;
      const Vec& direction = probe.directions[k + nearer];
      const auto height = [&](const Vec& point) { return dot(direction, point - probe.points[k]); };
      const auto [low, high] =
          std::minmax({0.0, height(probe.points[k + 1]), height(own.point), height(own.point + lead)});
      if (const double off = outside(height(jet.point), low, high); std::abs(off) > allowances[nearer])
        tension.blame(place, {-off * dot(direction, pulls[0]), -off * dot(direction, pulls[1])});

      if (motion.turns()) {
        const Vec out = motion.turned(probe.directions[k], x);
        const double change = growth(probe, k);
        const Vec stray = jet.point - own.point - (spine->spline.jets[i].point - spine->paths[i].point);
        const double off =
            outside(x * change + dot(out, stray), std::min(0.0, change), std::max(0.0, change));
        if (std::abs(off) > noise(k) + kBore * sizes_[k] + norm(lead))
          tension.blame(place, {-off * dot(out, pulls[0] - pull(spine, 0)),
                                -off * dot(out, pulls[1] - pull(spine, 1))});
      }

      if (leans_too_far(place, jet.velocity, own.velocity, leads)) {
        const Vec stray = unit(jet.velocity) - unit(own.velocity);
        tension.blame(place, {std::abs(dot(stray, pulls[0])), std::abs(dot(stray, pulls[1]))});
      }
    }
  }

  /// Blames the reaches that make a side shrink on past the narrower of its two sections. Where that is a
  /// trailing edge, the faces beside it would cross. The traces are those of the side's corners.
  void look_at_side(std::size_t k, const TensionSpline& spline, std::array<const Trace*, 2> corners,
                    Tension& tension) const {
    // Of the narrower width. A trailing edge of 6 degrees is so thick at that distance. Less comes near a
    // crease.
    constexpr double kShare = 0.1;
    const Motion& motion = skeleton_.motions[k];
    const auto side = [&](std::size_t i) {
      return motion.turned(corners[1]->spline.jets[i].point - corners[0]->spline.jets[i].point,
                           -spline.places()[i].x);
    };
    const std::array ends = {spline.first_place(k), spline.first_place(k + 1) - 1};
    const int narrower = norm(side(ends[1])) < norm(side(ends[0])) ? 1 : 0;
    const Vec narrow = side(ends[narrower]);
    const Vec opening = unit(side(ends[1 - narrower]) - narrow);
    const auto push = [&](int end) {
      return dot(motion.turned(opening, end),
                 corners[1]->spline.bends[k + end] - corners[0]->spline.bends[k + end]);
    };
    for (std::size_t i = ends[0]; i <= ends[1]; ++i) {
      if (dot(opening, narrow - side(i)) > noise(k) + kShare * norm(narrow))
        tension.blame(spline.places()[i], {push(0), push(1)});
    }
  }

  /// Whether a row runs much more nearly within the sections' planes than its path, which makes a ledge.
  [[nodiscard]] bool leans_too_far(Place place, const Vec& velocity, const Vec& usual,
                                   const std::array<Vec, 2>& leads) const {
    // The least ratio of their cosines with the heading. It is also that of a hollow loft's wall to a ruled
    // one's. Any other loft only has to keep moving on, and a dome not even that at its top.
    constexpr double kHollow = 0.92;
    constexpr double kPlain = 0.25;
    const auto [k, x] = place;
    const Motion& motion = skeleton_.motions[k];
    const Vec heading =
        unit((1 - x) * motion.turned(headings_[k], x) + x * motion.turned(headings_[k + 1], x - 1));
    double least = dot(heading, unit(usual));
    for (const Vec& lead : leads) {
      if (norm(lead) > 0) least = std::min(least, dot(heading, unit(width(k) * usual + lead)));
    }
    const double share = frame(k).point || frame(k + 1).point ? 0 : skeleton_.hollow ? kHollow : kPlain;
    return least > 1e-6 && dot(heading, velocity) < share * least * norm(velocity);
  }

  const Skeleton& skeleton_;
  std::array<std::optional<EndTangent>, 2> tangents_;
  bool ring_;
  // For each station.
  std::vector<Vec> headings_;
  std::vector<Vec> centres_;
  std::vector<double> sharpest_;  ///< Of the probes' turns.
  // For each interval.
  std::vector<int> steps_;     ///< So many spans follow its motion.
  std::vector<double> sizes_;  ///< The radius of its sections, or their difference if that is more.
  std::array<double, 2> speeds_ = {};
  std::vector<Probe> probes_;
  std::vector<std::vector<double>> turns_;  ///< Of each probe.
};

}  // namespace

Net skin(const Skeleton& skeleton, const LoftOptions& options, int tension) {
  const std::vector<MatchedSection>& sections = skeleton.matching.sections;
  const Curve& model = sections.front().result.curve;
  Net net = {{model.degree(), model.knots()}, {}, {}};
  net.rational = std::ranges::any_of(sections, [](const auto& own) { return own.result.curve.rational(); });
  for (std::size_t k = 0; k < skeleton.stations.size(); ++k)
    net.rows.push_back(row_of(sections[k % skeleton.frames.size()].result.curve));
  if (!options.ruled && (net.rows.size() > 2 || options.start_tangent || options.end_tangent ||
                         skeleton.motions.front().turns())) {
    const Skinner skinner(skeleton, options);
    skinner.fill(net, skinner.fair_tension(tension));
    return net;
  }
  const auto margin = static_cast<std::ptrdiff_t>(skeleton.margin);
  net.rows = {net.rows.begin() + margin, net.rows.end() - margin};
  net.v = {1, {0}};
  net.v.knots.insert(net.v.knots.end(), skeleton.stations.begin() + margin, skeleton.stations.end() - margin);
  net.v.knots.push_back(1);
  return net;
}

}  // namespace reparam::detail
