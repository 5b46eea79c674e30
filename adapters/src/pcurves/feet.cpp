#include "pcurves/feet.hpp"

#include <Geom_BSplineSurface.hxx>
#include <Precision.hxx>
#include <ShapeAnalysis_Surface.hxx>
#include <algorithm>
#include <cmath>

#include <NCollection_Array1.hxx>
#include "geometry/knots.hpp"
#include "geometry/transform.hpp"

namespace reparam::occt {
namespace {

/// Gauss-Newton steps converge in two or three from a good start; the rest are for a pcurve far out of step.
constexpr int kMaxSteps = 24;
/// A step that does not get closer is halved this often, as where the speed jumps.
constexpr int kMaxHalvings = 6;
/// Millimetres. A thousandth of OCCT's least tolerance.
constexpr double kFinePrecision = 1e-10;

gp_XY xy_of(const Point& point) { return {point[0], point[1]}; }

Foot evaluate(const ParametrizedSurface& support, const GeomAdaptor_Surface& surface, const gp_XY& at,
              const gp_Pnt& target) {
  const gp_XY uv = support.to_uv.Transformed(at);
  gp_Pnt point;
  gp_Vec du;
  gp_Vec dv;
  surface.D1(uv.X(), uv.Y(), point, du, dv);
  const auto along = [&](int axis) {
    return (du * support.to_uv.Value(1, axis) + dv * support.to_uv.Value(2, axis)) * support.unit;
  };
  return {at, gp_Vec(target, point) * support.unit, along(1), along(2)};
}

/// Takes the steps that `step(foot, share)` proposes, as estimated feet, while `at(estimate)` confirms them.
template <class Step, class Evaluate>
Foot descend(Foot foot, double precision, const Step& step, const Evaluate& at) {
  for (int count = 0; count < kMaxSteps; ++count) {
    double share = 1;
    Foot next = step(foot, share);
    if ((next.miss - foot.miss).Magnitude() <= precision) return next;
    for (int halving = 0; !((next = at(next)).miss.SquareMagnitude() < foot.miss.SquareMagnitude());
         ++halving) {
      if (halving == kMaxHalvings) return foot;
      next = step(foot, share /= 2);
    }
    foot = next;
  }
  return foot;
}

double finite_or_zero(double value) { return std::isfinite(value) ? value : 0; }

/// It stays in the surface's domain, unless the start lies outside too.
Foot on_surface(const ParametrizedSurface& support, const GeomAdaptor_Surface& surface, const gp_XY& start,
                const gp_Pnt& target, double precision) {
  const gp_GTrsf2d from_uv = support.to_uv.Inverted();
  const gp_XY first = support.to_uv.Transformed(start);
  const auto within = [&](const gp_XY& at) {
    gp_XY uv = support.to_uv.Transformed(at);
    const auto limit = [&](int axis, Interval domain) {
      const double past = support.overhang * domain.width();
      uv.SetCoord(axis, std::clamp(uv.Coord(axis), std::min(domain.lower - past, first.Coord(axis)),
                                   std::max(domain.upper + past, first.Coord(axis))));
    };
    if (!surface.IsUPeriodic()) limit(1, {surface.FirstUParameter(), surface.LastUParameter()});
    if (!surface.IsVPeriodic()) limit(2, {surface.FirstVParameter(), surface.LastVParameter()});
    return from_uv.Transformed(uv);
  };
  const auto step = [&](Foot foot, double share) {
    const auto closing = [&](const gp_Vec& along, const gp_XY& at) {
      return finite_or_zero(-foot.miss_at(at).Dot(along) / along.SquareMagnitude());
    };
    const gp_Vec normal = foot.along_u.Crossed(foot.along_v);
    const double full =
        finite_or_zero(-foot.miss.Crossed(foot.along_v).Dot(normal) / normal.SquareMagnitude());
    // After the full step in u, each parameter makes up for what a border denied the other.
    gp_XY at = within(foot.at + gp_XY(full, 0));
    at = within(at + gp_XY(0, closing(foot.along_v, at)));
    at = within(at + gp_XY(closing(foot.along_u, at), 0));
    at = foot.at + (at - foot.at) * share;
    foot.miss = foot.miss_at(at);
    foot.at = at;
    return foot;
  };
  const auto at = [&](const Foot& estimate) { return evaluate(support, surface, estimate.at, target); };
  return descend(at({start}), precision, step, at);
}

/// The coordinate that all poles share, if there is one.
std::optional<int> constant_coordinate(const Curve& pcurve) {
  for (const int axis : {0, 1}) {
    const auto differ = [axis](const Point& a, const Point& b) { return a[axis] != b[axis]; };
    if (std::ranges::adjacent_find(pcurve.poles(), differ) == pcurve.poles().end()) return axis;
  }
  return {};
}

/// The parameters at which the pole nearest to a point acts most: its Greville abscissae.
gp_XY near_pole(const Geom_BSplineSurface& surface, const gp_Pnt& point) {
  std::tuple<double, int, int> nearest = {INFINITY, 1, 1};
  for (int i = 1; i <= surface.NbUPoles(); ++i) {
    for (int j = 1; j <= surface.NbVPoles(); ++j)
      nearest = std::min(nearest, {point.SquareDistance(surface.Pole(i, j)), i, j});
  }
  const auto abscissa = [](const NCollection_Array1<double>& knots, int degree, int index) {
    double sum = 0;
    for (int k = 1; k <= degree; ++k) sum += knots(index + k);
    return std::clamp(sum / degree, knots(degree + 1), knots(knots.Upper() - degree));
  };
  return {abscissa(surface.UKnotSequence(), surface.UDegree(), std::get<1>(nearest)),
          abscissa(surface.VKnotSequence(), surface.VDegree(), std::get<2>(nearest))};
}

class Marcher {
 public:
  Marcher(const EdgeOnFace& face, const Curve& curve)
      : support_(&face.support), surface_(face.support.surface), curve_(transformed(curve, face.placement)) {
    // Close enough that each foot is a good start for the next, on a curve that turns a few times.
    constexpr std::size_t kLeastCorners = 24;
    const Interval domain = curve.domain();
    std::vector<double> breaks = distinct(curve.knots()).values;
    std::erase_if(breaks, [&](double t) { return t < domain.lower || t > domain.upper; });
    const std::size_t steps = std::max<std::size_t>(3, kLeastCorners / (breaks.size() - 1));
    for (std::size_t i = 1; i < breaks.size(); ++i) {
      for (std::size_t k = 0; k < steps; ++k)
        places_.push_back(std::lerp(breaks[i - 1], breaks[i], 1.0 * k / steps));
    }
    places_.push_back(domain.upper);
    places_.erase(std::unique(places_.begin(), places_.end()), places_.end());
    feet_.resize(places_.size());
  }

  /// OCCT's global search takes milliseconds, so a spline surface is first tried from its nearest pole.
  FootPolygon run() {
    constexpr double kOnIt = 1e-3;  // Millimetres. A foot this close is not that of another sheet.
    const gp_Pnt middle = point(places_.size() / 2);
    const auto spline = Handle(Geom_BSplineSurface)::DownCast(support_->surface);
    double gap = spline.IsNull() ? INFINITY : march(near_pole(*spline, middle));
    if (!(gap <= kOnIt)) {
      const std::vector<Foot> local = feet_;
      const double global =
          march(ShapeAnalysis_Surface(support_->surface).ValueOfUV(middle, Precision::Confusion()).XY());
      if (gap < global) feet_ = local;
      gap = std::min(gap, global);
    }
    const bool on_line = snap(1, gap) || snap(2, gap);
    snap_to_border(0, 1, gap);
    snap_to_border(feet_.size() - 1, feet_.size() - 2, gap);
    Curve::Data data = {.dimension = 2, .degree = 1, .knots = places_};
    data.knots.insert(data.knots.begin(), places_.front());
    data.knots.push_back(places_.back());
    for (const Foot& foot : feet_) data.poles.push_back({foot.at.X(), foot.at.Y(), 0});
    return {Curve(std::move(data)), on_line, gap,
            std::max(feet_.front().miss.Magnitude(), feet_.back().miss.Magnitude())};
  }

 private:
  [[nodiscard]] gp_Pnt point(std::size_t i) const { return to_pnt(curve_.point(places_[i])); }

  /// From the middle to both ends, which may lie on a seam or a pole. Returns the widest gap.
  double march(const gp_XY& uv) {
    const std::size_t middle = places_.size() / 2;
    const auto find = [&](std::size_t i, const gp_XY& start) {
      feet_[i] = on_surface(*support_, surface_, start, point(i), kFinePrecision);
    };
    find(middle, support_->to_uv.Inverted().Transformed(uv));
    for (std::size_t i = middle + 1; i < places_.size(); ++i) find(i, feet_[i - 1].at);
    for (std::size_t i = middle; i > 0; --i) find(i - 1, feet_[i].at);
    double gap = 0;
    for (const Foot& foot : feet_) gap = std::max(gap, foot.miss.Magnitude());
    return gap;
  }

  static bool hardly_wider(double gap, double than) {
    constexpr double kRoundoff = 2e-9;  // Millimetres, in a file of twelve digits.
    return gap <= kUnseenGap * than + kRoundoff;
  }

  /// Where the surface's speed vanishes at its border, a foot falls short of it. The next edge will not.
  void snap_to_border(std::size_t end, std::size_t neighbour, double gap) {
    const gp_XY uv = support_->to_uv.Transformed(feet_[end].at);
    const gp_XY step = uv - support_->to_uv.Transformed(feet_[neighbour].at);
    for (const auto& [axis, border] : {std::pair{1, surface_.FirstUParameter()},
                                       {1, surface_.LastUParameter()},
                                       {2, surface_.FirstVParameter()},
                                       {2, surface_.LastVParameter()}}) {
      const double steps = (border - uv.Coord(axis)) / step.Coord(axis);
      if (!(steps > 0 && steps < 2)) continue;
      gp_XY moved = uv;
      moved.SetCoord(axis, border);
      const Foot there =
          evaluate(*support_, surface_, support_->to_uv.Inverted().Transformed(moved), point(end));
      if (hardly_wider(there.miss.Magnitude(), gap)) feet_[end] = there;
    }
  }

  /// Gives all feet the same value of one parameter, if that hardly widens the gap.
  bool snap(int axis, double& gap) {
    const double value = feet_[feet_.size() / 2].at.Coord(axis);
    std::vector<Foot> snapped = feet_;
    double widest = 0;
    for (std::size_t i = 0; i < snapped.size(); ++i) {
      gp_XY at = snapped[i].at;
      at.SetCoord(axis, value);
      snapped[i] = evaluate(*support_, surface_, at, point(i));
      widest = std::max(widest, snapped[i].miss.Magnitude());
      if (!hardly_wider(widest, gap)) return false;
    }
    feet_ = std::move(snapped);
    gap = widest;
    return true;
  }

  const ParametrizedSurface* support_;
  GeomAdaptor_Surface surface_;
  Curve curve_;
  std::vector<double> places_;
  std::vector<Foot> feet_;
};

}  // namespace

gp_XY FootFinder::on_guide(double t) const {
  const gp_XY at = xy_of(guide_.pcurve->point(t));
  return guide_.moved != nullptr ? (*guide_.moved)(at) : at;
}

Interval FootFinder::range() const {
  return {guide_.map->forward(guide_.pcurve->domain().lower),
          guide_.map->forward(guide_.pcurve->domain().upper)};
}

const Curve* FootFinder::knotted_guide() const {
  return mode_ != FeetOn::kSurface && !constant_coordinate(*guide_.pcurve) ? guide_.pcurve : nullptr;
}

Foot FootFinder::end(bool last) const {
  const double t = last ? guide_.pcurve->domain().upper : guide_.pcurve->domain().lower;
  Foot found = evaluate(*support_, surface_, on_guide(t), target_.point(guide_.map->forward(t)));
  found.t = t;
  if (mode_ == FeetOn::kTrace) found.miss = {};
  return found;
}

Foot FootFinder::foot(double s, double precision) const {
  const Interval domain = guide_.pcurve->domain();
  const double start = std::clamp(guide_.map->inverse(s), domain.lower, domain.upper);
  const gp_Pnt target = target_.point(s);
  if (mode_ == FeetOn::kSurface) return on_surface(*support_, surface_, on_guide(start), target, precision);
  const auto at = [&](const Foot& estimate) {
    Foot found = evaluate(*support_, surface_, estimate.at, target);
    found.t = estimate.t;
    return found;
  };
  const auto step = [&](Foot foot, double share) {
    gp_XY slope = xy_of(guide_.pcurve->derivative(foot.t));
    if (guide_.moved != nullptr) slope = guide_.moved->velocity(xy_of(guide_.pcurve->point(foot.t)), slope);
    const gp_Vec velocity = foot.along_u * slope.X() + foot.along_v * slope.Y();
    foot.t = std::clamp(foot.t - share * finite_or_zero(foot.miss.Dot(velocity) / velocity.SquareMagnitude()),
                        domain.lower, domain.upper);
    const gp_XY next = on_guide(foot.t);
    foot.miss = foot.miss_at(next);
    foot.at = next;
    return foot;
  };
  Foot found = descend(at({.at = on_guide(start), .t = start}), precision, step, at);
  if (mode_ == FeetOn::kTrace) found.miss = {};
  return found;
}

FootPolygon foot_polygon(const EdgeOnFace& face, const Curve& curve) {
  return Marcher(face, face.range == curve.domain() ? curve : curve.segment(face.range)).run();
}

}  // namespace reparam::occt
