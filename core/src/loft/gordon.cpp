#include "loft/gordon.hpp"

#include <fmt/core.h>

#include "loft/projection.hpp"
#include "loft/skin.hpp"
#include "maps/foot_points.hpp"
#include "match/cubic_spline.hpp"
#include "proof/deviation.hpp"

namespace reparam::detail {
namespace {

const Curve& curve_of(const Matching& matching, std::size_t k) { return matching.sections[k].result.curve; }

/// The blend of each guide, along the sections. It keeps straight between guides that run along corners.
class Blends {
 public:
  Blends(const std::vector<double>& sites, const Matching& matching, bool closed)
      : period_(closed ? matching.corners.back() - matching.corners.front() : 0), start_(sites.front()) {
    std::vector<double> places = sites;
    if (closed) places.push_back(sites.front() + period_);
    std::vector<std::size_t> kinks;
    for (std::size_t j = 0; j < sites.size(); ++j) {
      if (!curve_of(matching, 0).periodic() && std::ranges::binary_search(matching.corners, sites[j]))
        kinks.push_back(j);
    }
    for (std::size_t j = 0; j < sites.size(); ++j) {
      std::vector<double> values(places.size());
      values[j] = 1;
      if (closed) values.back() = values.front();
      splines_.emplace_back(places, values,
                            closed ? CubicSpline::Ends::kPeriodic : CubicSpline::Ends::kNatural, kinks);
    }
  }

  /// In the x of each entry.
  Row operator()(double u) const {
    Row values;
    for (const CubicSpline& spline : splines_)
      values.push_back({spline.jet(u < start_ ? u + period_ : u)[0], 0, 0, 0});
    return values;
  }

 private:
  double period_;
  double start_;
  std::vector<CubicSpline> splines_;
};

/// A bound on how far a curve lies from a line of the surface, whose poles these are.
double distance_to(const MatchedSection& fitted, double slack, const Basis& basis, const Row& poles,
                   double roundoff, double tolerance) {
  Curve::Data data = {3, basis.degree, basis.knots};
  for (const Vec& pole : poles) data.poles.push_back(to_point(pole));
  const PiecewiseBezier line((Curve(std::move(data))));
  const PiecewiseBezier input(fitted.aligned);
  const ParameterMap& map = fitted.result.certificate.map;
  constexpr int kPairs = 4;  // To a span. They only start the search for foot points.
  std::vector<ParameterPair> pairs = {{input.domain().lower, line.domain().lower}};
  for (std::size_t i = 0; i < line.size(); ++i) {
    for (int k = i == 0 ? 1 : 0; k < kPairs; ++k) {
      const double s = std::lerp(line.range(i).lower, line.range(i).upper, 1.0 * k / kPairs);
      if (const double t = map.inverse(s); t > pairs.back().t && t < input.domain().upper)
        pairs.push_back({t, s});
    }
  }
  pairs.push_back({input.domain().upper, line.domain().upper});
  constexpr double kSlack = 0.03;  // Of the tolerance, as for a refit.
  const ParameterMap feet = shared(couple_foot_points(input, line, pairs, kSlack * tolerance));
  return bound_deviation(input, line, feet, tolerance - slack - roundoff).bound + slack + roundoff;
}

class GordonBuilder {
 public:
  GordonBuilder(const Network& network, const MatchOptions& options, double fit_tolerance)
      : options_(options), tolerance_(options.curve.tolerance) {
    options_.curve.tolerance = fit_tolerance;
    sections_ = match_sections(network.sections, options_,
                               {.keep_directions = network.directed,
                                .numbered_pins = true,
                                .snap = tolerance_,
                                .pin_names = network.pin_names});
    // Guides are matched in their order round the loft, so that those at one place get the same parameters.
    for (const GuidePlace& place : network.places) order_.emplace_back(parameter_of(place), order_.size());
    std::ranges::sort(order_);
    std::vector<Section> guides;
    for (const auto& [place, j] : order_) {
      places_.push_back(place);
      guides.push_back(network.guides[j]);
    }
    MatchOptions along = {options_.curve};
    along.curve.domain = Domain::kUnit;
    guides_ =
        match_sections(guides, along, {.keep_directions = true, .numbered_pins = true, .snap = tolerance_});
    stations_ = {0};
    stations_.insert(stations_.end(), guides_.matching.pins.begin(), guides_.matching.pins.end());
    stations_.push_back(1);
    if (stations_.size() != network.sections.size())
      throw Error("two sections cross a guide too close to each other, or to its end");
  }

  NetworkSurface run() {
    frames_ = frames_of(sections_.matching);
    NetworkSurface found = {{}, boolean_sum(), stations_, guides_.matching.corners};
    measure(found);
    found.matching = std::move(sections_.matching);
    return found;
  }

 private:
  [[nodiscard]] double parameter_of(const GuidePlace& place) const {
    const Matching& matching = sections_.matching;
    if (place.kind != GuidePlace::Kind::kPin)
      return place.kind == GuidePlace::Kind::kStart ? matching.corners.front() : matching.corners.back();
    const auto pin = std::ranges::find(sections_.pin_numbers, place.pin);
    if (pin == sections_.pin_numbers.end()) throw Error("two guides cross a section too close to each other");
    return matching.pins[pin - sections_.pin_numbers.begin()];
  }

  /// Guide j at v, moved halfway to the sections at its crossings, and all the way to one that is a point.
  [[nodiscard]] Vec guide_point(std::size_t j, double v) const {
    const Curve& guide = curve_of(guides_.matching, j);
    const auto miss = [&](std::size_t k) {
      return (frames_[k].point ? 1 : 0.5) *
             (to_vec(curve_of(sections_.matching, k).point(places_[j])) - to_vec(guide.point(stations_[k])));
    };
    const auto k = static_cast<std::size_t>(std::upper_bound(stations_.begin() + 1, stations_.end() - 1, v) -
                                            stations_.begin());
    const double x = (v - stations_[k - 1]) / (stations_[k] - stations_[k - 1]);
    const double eased = x * x * (3 - 2 * x);
    return to_vec(guide.point(v)) + (1 - eased) * miss(k - 1) + eased * miss(k);
  }

  [[nodiscard]] Net boolean_sum() const {
    const Matching& matching = sections_.matching;
    const Curve& model = curve_of(matching, 0);
    std::vector<double> sites = places_;
    sites.erase(std::unique(sites.begin(), sites.end()), sites.end());
    std::vector<double> fixed = sites;
    fixed.insert(fixed.end(), matching.corners.begin(), matching.corners.end() - (model.periodic() ? 1 : 0));
    std::ranges::sort(fixed);
    fixed.erase(std::unique(fixed.begin(), fixed.end()), fixed.end());
    Projection along(model, fixed);
    Projection across(curve_of(guides_.matching, 0), stations_);

    // Relative to a point of the loft, so that the solvers' roundoff goes with its size.
    const Vec origin = frames_.front().centre;
    Net sheet = skin({matching, frames_, std::vector<Motion>(frames_.size() - 1), stations_}, {}, 0);
    for (Row& row : sheet.rows) {
      for (Vec& pole : row) pole = Vec{pole.x, pole.y, pole.z, 0} - origin;
    }
    sheet.rows = along([&](double u) { return sheet.column(u); });
    sheet.u = along.basis();
    Net net = {along.basis(), across.basis(), transposed(across([&](double v) { return sheet.row(v); }))};
    std::vector<Row> offsets = across([&](double v) {
      Row points;
      for (const double site : sites)
        points.push_back(guide_point(std::ranges::find(places_, site) - places_.begin(), v) - origin);
      return points;
    });
    for (std::size_t j = 0; j < sites.size(); ++j) add(offsets[j], -1, net.column(sites[j]));
    const bool closed = std::ranges::all_of(frames_, &Frame::closed);
    const std::vector<Row> blends = along(Blends(sites, matching, closed));
    for (std::size_t l = 0; l < net.rows.size(); ++l) {
      for (std::size_t i = 0; i < net.u.size(); ++i) {
        Vec& pole = net.rows[l][i];
        for (std::size_t j = 0; j < sites.size(); ++j) pole += blends[j][i].x * offsets[j][l];
        pole = homogeneous(origin + pole, 1);
      }
      if (closed && !model.periodic()) net.rows[l].back() = net.rows[l].front();
    }
    return net;
  }

  void measure(NetworkSurface& found) const {
    const Net& net = found.net;
    double largest = 0;
    for (const Row& row : net.rows) {
      for (const Vec& pole : row) largest = weaker(largest, norm(pole));
    }
    // A pole of a line of the surface is a convex combination of poles, by a recurrence as deep as the
    // degree.
    const double margin = roundoff(std::max(net.u.degree, net.v.degree), largest);
    for (std::size_t k = 0; k < stations_.size(); ++k) {
      const MatchedSection& section = sections_.matching.sections[k];
      const Row row = net.row(stations_[k]);
      if (!frames_[k].point) {
        found.section_distances.push_back(
            distance_to(section, sections_.slacks[k], net.u, row, margin, tolerance_));
        continue;
      }
      double furthest = 0;
      for (const Vec& pole : row)
        furthest = weaker(furthest, norm(pole - to_vec(section.result.curve.poles().front())));
      found.section_distances.push_back(section.result.certificate.deviation + furthest + margin);
    }
    found.guide_distances.resize(places_.size());
    for (std::size_t j = 0; j < places_.size(); ++j)
      found.guide_distances[order_[j].second] = distance_to(
          guides_.matching.sections[j], guides_.slacks[j], net.v, net.column(places_[j]), margin, tolerance_);
  }

  MatchOptions options_;
  double tolerance_;
  PinnedMatching sections_;
  PinnedMatching guides_;
  std::vector<Frame> frames_;
  std::vector<double> stations_;
  std::vector<double> places_;                         ///< The u of each guide, rising.
  std::vector<std::pair<double, std::size_t>> order_;  ///< Those, with the guides' indices in the network.
};

double worst_of(const NetworkSurface& surface) {
  return weaker(std::ranges::max(surface.section_distances), std::ranges::max(surface.guide_distances));
}

}  // namespace

NetworkSurface surface_through(const Network& network, const MatchOptions& options) {
  // The fits' share of what the gaps leave of the tolerance. A curve is off by its own fit, and by half of
  // what the two fits differ at a crossing; these rarely add up in full, so the first try is bold.
  constexpr std::array kShares = {0.55, 0.3, 0.12};
  const double tolerance = options.curve.tolerance;
  std::optional<NetworkSurface> best;
  for (const double share : kShares) {
    NetworkSurface found = GordonBuilder(network, options, share * (tolerance - network.gap / 2)).run();
    if (!best || worst_of(found) < worst_of(*best)) best = std::move(found);
    if (worst_of(*best) <= tolerance) break;
  }
  return std::move(*best);
}

}  // namespace reparam::detail
