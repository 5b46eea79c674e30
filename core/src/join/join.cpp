// A "run" is a part of the chain without gaps. It is strung into one curve to find its corners, and cut into
// stretches at those that lie between two curves. A corner inside a curve stays a corner of the result.
#include "reparam/join.hpp"

#include <algorithm>

#include "join/stretch_fit.hpp"
#include "join/vertices.hpp"
#include "reparam/match.hpp"
#include "reparam/reparametrize.hpp"

namespace reparam {
namespace {

using detail::MeasuredCurve;
using detail::Vertex;

/// Of the tolerance: the widest gap that is closed. It leaves most of the tolerance to the fit.
constexpr double kGapShare = 0.25;

/// The tolerance to advise, in sagittas. It leaves the fit as much as the chords take.
constexpr double kFairRoom = 2;

double gap_between(const Curve& from, const Curve& to) {
  return norm(detail::to_vec(from.point(from.domain().upper)) - detail::to_vec(to.point(to.domain().lower)));
}

/// Some curves of the chain, which may run on past its end.
struct Part {
  std::size_t first = 0;
  std::size_t count = 0;
};

std::vector<Curve> curves_of(std::span<const Curve> chain, Part part) {
  std::vector<Curve> curves;
  curves.reserve(part.count);
  for (std::size_t k = 0; k < part.count; ++k) curves.push_back(chain[(part.first + k) % chain.size()]);
  return curves;
}

/// The curves as one. If it is to be closed, its last pole is moved onto its first.
Section strung(std::span<const Curve> curves, bool closed) {
  Section section = joined("the chain", curves, detail::kInfinity);
  if (!closed || section.curve.periodic() || gap_between(section.curve, section.curve) == 0) return section;
  Curve::Data data = section.curve.segment(section.curve.domain()).data();
  section.slack += norm(detail::to_vec(data.poles.back()) - detail::to_vec(data.poles.front())) +
                   smallest_tolerance(section.curve);
  data.poles.back() = data.poles.front();
  section.curve = Curve(std::move(data));
  return section;
}

class Run {
 public:
  Run(std::span<const Curve> chain, Part part, bool closed, const Options& options)
      : chain_(chain), part_(part), options_(options), curves_(curves_of(chain, part)) {
    const Section whole = strung(curves_, closed);
    const MeasuredCurve measured(whole.curve, options);
    if (measured.degenerate()) return;
    length_ = measured.length().value;
    closed_ = closed;
    vertices_ = vertices_of(measured, measured.singularities().features, closed);
    find_corners(measured, closed, vertices_);
    locate_starts(measured);
  }

  void add_to(Joining& joining) const {
    if (starts_.empty()) return;
    std::vector<std::size_t> cuts;
    for (std::size_t k = 0; k < curves_.size(); ++k) {
      if ((k == 0 && !closed_) || is_cut(k)) cuts.push_back(k);
    }
    const bool ring = cuts.empty();
    if (ring) cuts.push_back(0);
    cuts.push_back(cuts.front() + curves_.size());
    for (std::size_t k = 1; k < cuts.size(); ++k)
      add_stretch({cuts[k - 1], cuts[k] - cuts[k - 1]}, ring, joining);
    for (const Vertex& vertex : vertices_) {
      if (!vertex.coarse) continue;
      ++joining.coarse_vertices;
      joining.coarse_tolerance = std::max(joining.coarse_tolerance, kFairRoom * vertex.sagitta());
    }
  }

 private:
  /// `joined` gives each curve a range of parameters as long as itself.
  void locate_starts(const MeasuredCurve& whole) {
    // Joints within a few resolutions of each other count as one.
    reach_ = 4 * whole.resolution();
    double t = whole.path().domain().lower;
    for (const Curve& curve : curves_) {
      starts_.push_back(whole.lengths().at(std::min(t, whole.path().domain().upper)));
      t += detail::LengthTable(detail::PiecewiseBezier(curve)).total().value;
    }
  }

  /// The arc length at which curve k starts, going round again past the last.
  [[nodiscard]] double start_of(std::size_t k) const {
    return k < starts_.size() ? starts_[k] : length_ + starts_[k - starts_.size()];
  }

  [[nodiscard]] std::span<const Vertex> vertices_in(Interval along) const {
    const auto from = std::ranges::lower_bound(vertices_, along.lower, {}, &Vertex::along);
    return {from, std::ranges::upper_bound(from, vertices_.end(), along.upper, {}, &Vertex::along)};
  }

  [[nodiscard]] bool is_cut(std::size_t k) const {
    return std::ranges::any_of(vertices_in({starts_[k] - reach_, starts_[k] + reach_}), &Vertex::corner);
  }

  void add_stretch(Part part, bool ring, Joining& joining) const {
    const Interval along = {start_of(part.first), start_of(part.first + part.count)};
    detail::StretchShape shape = {.ring = ring};
    bool smooths = false;
    for (const double lap : {0.0, length_}) {
      for (const Vertex& vertex : vertices_in({along.lower - lap + reach_, along.upper - lap - reach_})) {
        if (vertex.corner) shape.corners.push_back(vertex.along + lap - along.lower);
        smooths = smooths || (!vertex.corner && !vertex.coarse && vertex.kinked());
      }
    }
    if (part.count == 1 && !(smooths && is_polyline(curves_[part.first], shape))) return;
    Section stretch = strung(curves_of(curves_, part), ring);
    Options options = options_;
    options.tolerance -= stretch.slack;
    options.continuity = std::max(options.continuity, 1);
    Result result = fit_stretch(stretch.curve, shape, options);
    result.certificate.deviation += stretch.slack;
    // Closing a gap changes the length by as much, or by twice that if a span was bent for it.
    result.certificate.length.error += 2 * static_cast<double>(part.count) * stretch.slack;
    joining.stretches.push_back({(part_.first + part.first) % chain_.size(), part.count,
                                 std::move(stretch.curve), std::move(result)});
  }

  /// A curve of any degree counts, if it is made of many pieces with kinks between most of them.
  [[nodiscard]] bool is_polyline(const Curve& curve, const detail::StretchShape& shape) const {
    constexpr std::size_t kFewestKinks = 3;  // `by_arc_length` blends fewer, and keeps the curvature between.
    const MeasuredCurve measured(curve, options_);
    if (measured.degenerate()) return false;
    const std::vector<Vertex> own = vertices_of(measured, measured.singularities().features, false);
    const auto kinks = static_cast<std::size_t>(std::ranges::count_if(own, &Vertex::kinked));
    return kinks >= shape.corners.size() + kFewestKinks && 2 * kinks > own.size();
  }

  std::span<const Curve> chain_;
  Part part_;
  Options options_;
  std::vector<Curve> curves_;
  std::vector<Vertex> vertices_;
  std::vector<double> starts_;  ///< Empty if the run has no length.
  double length_ = 0;
  double reach_ = 0;
  bool closed_ = false;
};

}  // namespace

Joining join(std::span<const Curve> chain, const Options& options, Wrap wrap) {
  validate(options);
  if (options.method != Method::kSmooth) throw Error("only the smooth method can join curves");
  if (std::ranges::any_of(chain, [](const Curve& curve) { return curve.dimension() == 1; }))
    throw Error("a scalar function cannot be joined; only curves in the plane or in space can");
  std::vector<std::size_t> breaks;
  for (std::size_t k = 0; k < chain.size(); ++k) {
    const double gap = gap_between(chain[(k + chain.size() - 1) % chain.size()], chain[k]);
    if (!(gap <= kGapShare * options.tolerance) || (k == 0 && wrap == Wrap::kNever)) breaks.push_back(k);
  }
  Joining joining;
  if (chain.empty()) return joining;
  const bool closed = breaks.empty();
  if (closed) breaks.push_back(0);
  breaks.push_back(breaks.front() + chain.size());
  for (std::size_t k = 1; k < breaks.size(); ++k)
    Run(chain, {breaks[k - 1], breaks[k] - breaks[k - 1]}, closed, options).add_to(joining);
  return joining;
}

}  // namespace reparam
