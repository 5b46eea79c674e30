// The domain is cut at the knots of both curves, and where the pcurve crosses a knot line of the surface. On
// each piece, C - S(p) is enclosed in a Taylor model, whose polynomial lies in the convex hull of its
// Bernstein coefficients. The piece with the largest bound is halved, until that bound is close to a value
// that the gap really takes.
//
// Where the pcurve may touch several patches, as along a knot line, each patch is extended over the whole
// piece. At any t the surface is one of them, so the largest of their bounds holds.
#include "gap/gap.hpp"

#include <GeomLib.hxx>
#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <queue>
#include <span>

#include "gap/sampler.hpp"
#include "gap/surface_model.hpp"

namespace reparam::occt {
namespace {

constexpr int kTerms = TaylorModel::kTerms;
constexpr double kEpsilon = std::numeric_limits<double>::epsilon();

/// Spans in one direction that a piece may touch and still be evaluated. Two is usual; more need knots that
/// lie within roundoff of each other.
constexpr std::size_t kMostSpans = 4;

double length_of(double x, double y, double z) {
  return (1 + 4 * kEpsilon) * std::sqrt(x * x + y * y + z * z);
}

/// The largest length of a polynomial vector, between the largest value seen and a convex hull.
class HullSearch {
 public:
  /// Hulls up to `enough`, or within `precision` and a `share` of a value seen, are not refined.
  HullSearch(const TaylorVector& vector, double enough, double precision, double share)
      : enough_(enough), precision_(precision), share_(share) {
    const Polygon polygon = {vector[0].bernstein(), vector[1].bernstein(), vector[2].bernstein()};
    see(polygon, 0, -1);
    see(polygon, kTerms - 1, 1);
    search(polygon, {-1, 1}, 0);
  }

  double upper = 0;
  double seen = 0;
  double seen_at = 0;

 private:
  using Polygon = std::array<TaylorModel::Coefficients, 3>;
  /// A hull closes in fourfold with each halving, so this many reach roundoff.
  static constexpr int kMaxDepth = 24;

  static double length_at(const Polygon& polygon, int i) {
    return length_of(polygon[0][i], polygon[1][i], polygon[2][i]);
  }

  void see(const Polygon& polygon, int i, double x) {
    if (length_at(polygon, i) <= seen) return;
    seen = length_at(polygon, i);
    seen_at = x;
  }

  void search(Polygon polygon, Interval x, int depth) {
    double hull = 0;
    for (int i = 0; i < kTerms; ++i) hull = std::max(hull, length_at(polygon, i));
    if (hull <= std::max(enough_, (1 + share_) * seen + precision_) || depth == kMaxDepth) {
      upper = std::max(upper, hull);
      return;
    }
    Polygon head;
    for (int axis = 0; axis < 3; ++axis) {  // De Casteljau's algorithm leaves the second half in place.
      for (int level = 0; level < kTerms; ++level) {
        head[axis][level] = polygon[axis][0];
        for (int i = 0; i + level + 1 < kTerms; ++i)
          polygon[axis][i] = (polygon[axis][i] + polygon[axis][i + 1]) / 2;
      }
    }
    const double middle = (x.lower + x.upper) / 2;
    see(polygon, 0, middle);
    search(head, {x.lower, middle}, depth + 1);
    search(polygon, {middle, x.upper}, depth + 1);
  }

  double enough_;
  double precision_;
  double share_;
};

/// An x at which a parameter of the surface passes just beside a knot. Cutting on both sides of each knot
/// leaves pieces within one patch, and slivers across the knots on which the two patches hardly differ.
std::optional<double> beside_knot(const TaylorModel& parameter, const KnotVector& knots) {
  constexpr double kBeside = 1e-10;  // Of the domain: clear of roundoff, and far below any tolerance.
  constexpr int kBisections = 40;    // They find the place to a hundredth of that.
  const double first = parameter.at(-1);
  const double last = parameter.at(1);
  const double margin = kBeside * knots.domain().width() + 4 * parameter.hull_error();
  if (!(std::abs(last - first) > 8 * margin)) return {};
  // The two knots around the middle, so that many crossings are divided evenly.
  const Interval span = knots.range_of(knots.span_at((first + last) / 2));
  for (const double knot : {span.lower, span.upper}) {
    if (!knots.periodic && (knot == knots.domain().lower || knot == knots.domain().upper)) continue;
    for (const double level : {knot - margin, knot + margin}) {
      if (level < std::min(first, last) + margin / 2 || level > std::max(first, last) - margin / 2) continue;
      if (knot < std::min(first, last) - margin / 2 || knot > std::max(first, last) + margin / 2) continue;
      Interval x = {-1, 1};
      for (int step = 0; step < kBisections; ++step) {
        const double middle = (x.lower + x.upper) / 2;
        ((parameter.at(middle) < level) == (first < last) ? x.lower : x.upper) = middle;
      }
      return x.lower;
    }
  }
  return {};
}

/// C - S(p) as Taylor models, in the surface's unit.
class GapFunction {
 public:
  GapFunction(const EdgeOnFace& face, CurveModel curve, CurveModel pcurve, SurfaceModel surface)
      : curve_(std::move(curve)),
        pcurve_(std::move(pcurve)),
        surface_(std::move(surface)),
        to_uv_(face.support.to_uv),
        placement_(face.placement),
        pcurve_error_(face.pcurve_error) {}

  /// The range with the knots of both curves in it. Nothing if it winds absurdly often around a periodic one.
  [[nodiscard]] std::vector<double> breaks(Interval range) const {
    std::vector<double> found = {range.lower, range.upper};
    for (const std::optional<KnotVector>& knots : {curve_.knots, pcurve_.knots}) {
      if (!knots) continue;
      const std::vector<KnotSpan> spans = knots->spans_in(range, 4 * knots->knots.size());
      if (spans.empty()) return {};
      for (const KnotSpan span : std::span(spans).subspan(1))
        found.push_back(std::clamp(knots->range_of(span).lower, range.lower, range.upper));
    }
    std::ranges::sort(found);
    found.erase(std::unique(found.begin(), found.end()), found.end());
    return found;
  }

  /// The range has no knot of either curve inside. Here and below, it holds for the x that map into it.
  std::array<TaylorModel, 2> parameters(Interval range) {
    TaylorVector own = point(pcurve_, range);
    for (TaylorModel& coordinate : own) coordinate.remainder += pcurve_error_;
    const gp_GTrsf2d& map = to_uv_;
    const auto row = [&](int i) {
      return map.Value(i, 1) * own[0] + map.Value(i, 2) * own[1] + map.Value(i, 3);
    };
    return {row(1), row(2)};
  }

  /// Where to cut the range, if the pcurve crosses a knot line in it.
  [[nodiscard]] std::optional<double> crossing(Interval range, const std::array<TaylorModel, 2>& uv) const {
    for (int direction = 0; direction < 2; ++direction) {
      const std::optional<KnotVector>& knots = surface_.knots[direction];
      const std::optional<double> x = knots ? beside_knot(uv[direction], *knots) : std::nullopt;
      if (!x) continue;
      if (const double t = TaylorModel::over(range).at(*x); t > range.lower && t < range.upper) return t;
    }
    return {};
  }

  /// One for each patch that may be touched. None if those are too many, or one has no enclosure.
  std::vector<TaylorVector> differences(Interval range, const std::array<TaylorModel, 2>& uv) {
    const std::vector<KnotSpan> along_u = spans(0, uv[0]);
    const std::vector<KnotSpan> along_v = spans(1, uv[1]);
    const TaylorVector on_curve = placed(point(curve_, range));
    std::vector<TaylorVector> found;
    for (const KnotSpan u : along_u) {
      for (const KnotSpan v : along_v) {
        found.push_back(on_curve - surface_.jet({uv[0], u}, {uv[1], v}, false).point);
        if (!std::isfinite(error_of(found.back()))) return {};
      }
    }
    return found;
  }

  static double error_of(const TaylorVector& difference) {
    return length_of(difference[0].hull_error(), difference[1].hull_error(), difference[2].hull_error());
  }

  /// Bounds on the gap at one parameter. They differ by roundoff, which no halving can reduce.
  Interval at(double t) {
    const std::vector<TaylorVector> all = differences({t, t}, parameters({t, t}));
    if (all.empty()) return {0, INFINITY};
    Interval found = {INFINITY, 0};
    for (const TaylorVector& d : all) {
      const double length = length_of(d[0].terms[0], d[1].terms[0], d[2].terms[0]);
      found = {std::min(found.lower, length - error_of(d)), std::max(found.upper, length + error_of(d))};
    }
    return {std::max(found.lower, 0.0), found.upper};
  }

 private:
  static TaylorVector point(const CurveModel& curve, Interval range) {
    // A shift by periods may round a knot into the span before it.
    const bool shifts = curve.knots && curve.knots->periodic;
    const KnotSpan span =
        curve.knots ? curve.knots->span_at(range.lower + (shifts ? range.width() / 2 : 0)) : KnotSpan{};
    return curve.jet({TaylorModel::over(range), span}, 0)[0];
  }

  [[nodiscard]] TaylorVector placed(const TaylorVector& p) const {
    const gp_GTrsf& map = placement_;
    const auto row = [&](int i) {
      return map.Value(i, 1) * p[0] + map.Value(i, 2) * p[1] + map.Value(i, 3) * p[2] + map.Value(i, 4);
    };
    return {row(1), row(2), row(3)};
  }

  [[nodiscard]] std::vector<KnotSpan> spans(int direction, const TaylorModel& parameter) const {
    const std::optional<KnotVector>& knots = surface_.knots[direction];
    return knots ? knots->spans_in(parameter.range(), kMostSpans) : std::vector<KnotSpan>(1);
  }

  CurveModel curve_;
  CurveModel pcurve_;
  SurfaceModel surface_;
  gp_GTrsf2d to_uv_;
  gp_GTrsf placement_;
  double pcurve_error_ = 0;
};

class GapSearch {
 public:
  /// It stops within `precision` of the gap, and a `share` of the gap itself.
  GapSearch(GapFunction gap, double precision, double share)
      : gap_(std::move(gap)), precision_(precision), share_(share) {}

  GapBound run(Interval whole) {
    const std::vector<double> breaks = gap_.breaks(whole);
    if (breaks.size() < 2) return {INFINITY, whole.lower};
    // An ordinary piece needs a few halvings. The budget ends the search at a singular point, and within a
    // second or so of work.
    std::size_t budget = 20'000 + 50 * breaks.size();
    widest_at_ = breaks.front();
    for (std::size_t i = 1; i < breaks.size(); ++i) add({breaks[i - 1], breaks[i]});
    double settled = 0;
    for (; !pieces_.empty() && pieces_.top().upper > std::max(settled, enough()) && budget > 0; --budget) {
      const auto [upper, range] = pieces_.top();
      pieces_.pop();
      const double middle = range.lower + range.width() / 2;
      if (middle <= range.lower || middle >= range.upper || only_roundoff(upper, middle)) {
        settled = upper;
      } else {
        add({range.lower, middle});
        add({middle, range.upper});
      }
    }
    return {std::max(settled, pieces_.empty() ? 0 : pieces_.top().upper), widest_at_};
  }

 private:
  struct Piece {
    double upper;
    Interval range;
    bool operator<(const Piece& other) const { return upper < other.upper; }
  };

  [[nodiscard]] double enough() const { return (1 + share_) * widest_ + precision_; }

  bool only_roundoff(double upper, double t) {
    constexpr double kOfPoint = 8;  // A short piece's roundoff is within this many times a single point's.
    return std::isfinite(upper) && upper <= enough() + kOfPoint * gap_.at(t).width();
  }

  void add(Interval whole) {
    for (std::vector<Interval> open = {whole}; !open.empty();) {
      const Interval range = open.back();
      open.pop_back();
      const std::array<TaylorModel, 2> uv = gap_.parameters(range);
      if (const std::optional<double> cut = cuts_left_ > 0 ? gap_.crossing(range, uv) : std::nullopt) {
        --cuts_left_;
        open.insert(open.end(), {{*cut, range.upper}, {range.lower, *cut}});
      } else {
        pieces_.push({bound(range, uv), range});
      }
    }
  }

  double bound(Interval range, const std::array<TaylorModel, 2>& uv) {
    const std::vector<TaylorVector> differences = gap_.differences(range, uv);
    if (differences.empty()) return INFINITY;
    double upper = 0;
    double seen = INFINITY;  // By all patches, as an extended one may exaggerate.
    double seen_at = 0;
    for (const TaylorVector& difference : differences) {
      const double error = GapFunction::error_of(difference);
      const HullSearch hull(difference, enough() - error, std::max(precision_ / 2, error), share_ / 2);
      upper = std::max(upper, hull.upper + error);
      if (hull.seen - error < seen) std::tie(seen, seen_at) = std::pair(hull.seen - error, hull.seen_at);
    }
    if (seen > widest_) {
      widest_ = seen;
      widest_at_ = std::clamp(TaylorModel::over(range).at(seen_at), range.lower, range.upper);
    }
    return upper;
  }

  GapFunction gap_;
  double precision_;
  double share_;
  std::priority_queue<Piece> pieces_;
  double widest_ = 0;  ///< It only steers the search.
  double widest_at_ = 0;
  /// Two for each knot line that is crossed. Only a pcurve that winds absurdly often runs out.
  int cuts_left_ = 400'000;
};

/// Nothing if a curve or the surface is of an unknown class.
std::optional<GapFunction> gap_function(const Handle(Geom_Curve) & curve, const EdgeOnFace& face) {
  std::optional<CurveModel> in_space = curve_model(curve);
  std::optional<CurveModel> pcurve = curve_model(GeomLib::To3d(gp::XOY(), face.pcurve));
  std::optional<SurfaceModel> surface = surface_model(face.support.surface);
  if (!in_space || !pcurve || !surface) return {};
  return GapFunction(face, std::move(*in_space), std::move(*pcurve), std::move(*surface));
}

}  // namespace

GapBound bound_gap(const Handle(Geom_Curve) & curve, const EdgeOnFace& face, double precision, double share) {
  std::optional<GapFunction> gap = gap_function(curve, face);
  if (!gap) return {INFINITY, face.range.lower};
  const double unit = face.support.unit;
  const GapBound found = GapSearch(std::move(*gap), precision / unit, share).run(face.range);
  return {(1 + 4 * kEpsilon) * unit * found.upper, found.widest_at};
}

double gap_at_least(const Handle(Geom_Curve) & curve, const EdgeOnFace& face, double t) {
  std::optional<GapFunction> gap = gap_function(curve, face);
  return gap ? face.support.unit * gap->at(t).lower : 0;
}

Gap measure_gap(const Handle(Geom_Curve) & curve, const EdgeOnFace& face) {
  constexpr double kPrecision = 1e-8;  // A tenth of OCCT's least tolerance.
  constexpr double kShare = 0.01;      // Any closer, and the proof takes several times as long.
  const double bound = bound_gap(curve, face, kPrecision, kShare).upper;
  return std::isfinite(bound) ? Gap{bound} : Gap{GapSampler(curve, face).peak(), false};
}

}  // namespace reparam::occt
