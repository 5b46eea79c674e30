#include "geometry/pcurve.hpp"

#include <ElSLib.hxx>
#include <GeomAdaptor_Surface.hxx>
#include <algorithm>
#include <cmath>
#include <map>

#include "geometry/knots.hpp"
#include "geometry/transform.hpp"

namespace reparam::occt {
namespace {

struct Node {
  double s;
  gp_XY uv;  ///< In OCCT's parameters.
};

class Projector {
 public:
  Projector(const Chart& chart, const Curve& old, const ParameterMap& map, const Curve& curve)
      : chart_(chart), old_(old), map_(map), curve_(curve) {
    chart.surface->Bounds(low_.ChangeCoord(1), high_.ChangeCoord(1), low_.ChangeCoord(2),
                          high_.ChangeCoord(2));
  }

  [[nodiscard]] gp_Pnt at(const gp_XY& uv) const { return chart_.surface->Value(uv.X(), uv.Y()); }
  [[nodiscard]] gp_XY seed(double t) const { return chart_.uv(old_.point(t)); }

  /// Gauss-Newton steps, which stay on the surface unless the old pcurve left it too.
  [[nodiscard]] Node foot(double s) const {
    constexpr int kMaxSteps = 16;
    const gp_Pnt target = to_pnt(curve_.point(s));
    const gp_XY start = seed(std::clamp(map_.inverse(s), old_.domain().lower, old_.domain().upper));
    gp_XY uv = start;
    for (int step = 0; step < kMaxSteps; ++step) {
      gp_Pnt point;
      std::array<gp_Vec, 2> along;
      chart_.surface->D1(uv.X(), uv.Y(), point, along[0], along[1]);
      const gp_Vec miss(point, target);
      const double distance = miss.Magnitude();
      gp_XY next = uv;
      const auto move = [&](int axis, double by) {
        const bool free = axis == 1 ? chart_.surface->IsUPeriodic() : chart_.surface->IsVPeriodic();
        const double wanted = uv.Coord(axis) + (std::isfinite(by) ? by : 0);
        next.SetCoord(axis, free ? wanted
                                 : std::clamp(wanted, std::min(low_.Coord(axis), start.Coord(axis)),
                                              std::max(high_.Coord(axis), start.Coord(axis))));
        return next.Coord(axis) - uv.Coord(axis);
      };
      const auto rest = [&](int axis, double other) {
        return (miss - along[2 - axis] * other).Dot(along[axis - 1]) / along[axis - 1].SquareMagnitude();
      };
      const gp_Vec normal = along[0].Crossed(along[1]);
      // After the full step in u, each parameter makes up for what a border denied the other.
      move(1,
           rest(1, move(2, rest(2, move(1, miss.Crossed(along[1]).Dot(normal) / normal.SquareMagnitude())))));
      for (int halving = 0; halving < 4 && !(at(next).Distance(target) < distance); ++halving)
        next = (next + uv) / 2;
      const gp_Pnt reached = at(next);
      if (!(reached.Distance(target) < distance)) break;
      uv = next;
      if (reached.Distance(point) < 1e-4 * distance) break;
    }
    return {s, uv};
  }

 private:
  const Chart& chart_;
  const Curve& old_;
  const ParameterMap& map_;
  const Curve& curve_;
  gp_XY low_;
  gp_XY high_;
};

/// The slope at a node of the parabola through it and its neighbours, held back where that would overshoot.
gp_XY slope(const std::vector<Node>& nodes, std::size_t i) {
  const std::size_t k = std::clamp<std::size_t>(i, 1, nodes.size() - 2);
  const double before = nodes[k].s - nodes[k - 1].s;
  const double after = nodes[k + 1].s - nodes[k].s;
  const gp_XY left = (nodes[k].uv - nodes[k - 1].uv) / before;
  const gp_XY right = (nodes[k + 1].uv - nodes[k].uv) / after;
  const gp_XY found = left + (right - left) * ((2 * (nodes[i].s - nodes[k].s) + before) / (before + after));
  const double limit = 3 * std::min(left.Modulus(), right.Modulus());
  return found.Modulus() > limit ? found * (limit / found.Modulus()) : found;
}

Curve through(const std::vector<Node>& nodes, const gp_GTrsf2d& from_uv) {
  Curve::Data data = {.dimension = 2, .degree = 3, .knots = {nodes.front().s, nodes.front().s}};
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    for (const std::size_t neighbour : {i > 0 ? i - 1 : i, std::min(i + 1, nodes.size() - 1)}) {
      const gp_XY pole =
          from_uv.Transformed(nodes[i].uv + slope(nodes, i) * ((nodes[neighbour].s - nodes[i].s) / 3));
      data.poles.push_back({pole.X(), pole.Y(), 0});
      data.knots.push_back(nodes[i].s);
    }
  }
  data.knots.insert(data.knots.end(), 2, nodes.back().s);
  return Curve(std::move(data));
}

/// Rising places over the range: so many in all, and some in each span of the curve.
std::vector<double> places(Interval range, const Curve& curve, int overall, int per_span) {
  std::vector<double> found;
  for (int i = 0; i <= overall; ++i) found.push_back(std::lerp(range.lower, range.upper, 1.0 * i / overall));
  const std::vector<double> breaks = distinct(curve.knots()).values;
  for (std::size_t i = 0; i + 1 < breaks.size(); ++i) {
    for (int k = 0; k < per_span && (breaks[i + 1] - breaks[i]) * overall < per_span * range.width(); ++k) {
      const double s = std::lerp(breaks[i], breaks[i + 1], (k + 0.5) / per_span);
      if (s > range.lower && s < range.upper) found.push_back(s);
    }
  }
  std::ranges::sort(found);
  found.erase(std::unique(found.begin(), found.end()), found.end());
  return found;
}

}  // namespace

std::optional<Pcurve> on_plane(const BareFace& face, const Curve& curve) {
  if (face.chart.surface.IsNull()) return {};
  const GeomAdaptor_Surface surface(face.chart.surface);
  if (surface.GetType() != GeomAbs_Plane) return {};
  const gp_GTrsf2d from_uv = face.chart.to_uv.Inverted();
  Curve::Data data = transformed(curve, face.placement).data();
  data.dimension = 2;
  for (Point& pole : data.poles) {
    gp_XY uv;
    ElSLib::Parameters(surface.Plane(), to_pnt(pole), uv.ChangeCoord(1), uv.ChangeCoord(2));
    from_uv.Transforms(uv);
    pole = {uv.X(), uv.Y(), 0};
  }
  return Pcurve{{Curve(std::move(data))}, face.chart, face.placement};
}

double sampled_gap(const Chart& chart, const Curve& pcurve, const Curve& curve) {
  constexpr int kOverall = 66;  // With the 23 places at which OCCT checks an edge.
  double gap = 0;
  for (const double s : places(pcurve.domain(), pcurve, kOverall, 2)) {
    const gp_XY uv = chart.uv(pcurve.point(s));
    gap = std::max(gap, chart.surface->Value(uv.X(), uv.Y()).Distance(to_pnt(curve.point(s))));
  }
  return chart.unit * gap;
}

Curve projection(const Chart& chart, const Curve& old, const ParameterMap& map, const Curve& curve,
                 double error) {
  constexpr int kMaxRounds = 30;
  constexpr std::size_t kMaxNodes = 8192;
  const Projector projector(chart, old, map, curve);
  const Interval range = {map.forward(old.domain().lower), map.forward(old.domain().upper)};
  // The old ends close the face's boundary. What they are off by fades out over a few hundredths of the
  // curve.
  const gp_XY head = projector.seed(old.domain().lower) - projector.foot(range.lower).uv;
  const gp_XY tail = projector.seed(old.domain().upper) - projector.foot(range.upper).uv;
  const auto node = [&](double s) {
    const auto fade = [&](double distance) { return std::pow(1 - distance / range.width(), 64); };
    return Node{s, projector.foot(s).uv + head * fade(s - range.lower) + tail * fade(range.upper - s)};
  };
  std::vector<Node> nodes;
  for (const double s : places(range, curve, 16, 1)) nodes.push_back(node(s));
  nodes.front().uv = projector.seed(old.domain().lower);
  nodes.back().uv = projector.seed(old.domain().upper);
  std::map<double, gp_XY> known;
  for (int round = 0;; ++round) {
    Curve found = through(nodes, chart.to_uv.Inverted());
    std::vector<Node> finer = {nodes.front()};
    for (std::size_t i = 1; i < nodes.size(); ++i) {
      const auto probe = [&](double share) {
        const double s = std::lerp(nodes[i - 1].s, nodes[i].s, share);
        const auto [slot, fresh] = known.try_emplace(s);
        if (fresh) slot->second = node(s).uv;
        return Node{s, slot->second};
      };
      const auto off = [&](const Node& wanted) {
        return chart.unit * projector.at(wanted.uv).Distance(projector.at(chart.uv(found.point(wanted.s)))) >
               error;
      };
      const bool wide = nodes[i].s - nodes[i - 1].s > 1e-11 * (std::abs(range.lower) + std::abs(range.upper));
      if (wide && (off(probe(0.25)) || off(probe(0.75)))) finer.push_back(probe(0.5));
      finer.push_back(nodes[i]);
    }
    if (finer.size() == nodes.size() || finer.size() > kMaxNodes || round == kMaxRounds) return found;
    nodes = std::move(finer);
  }
}

}  // namespace reparam::occt
