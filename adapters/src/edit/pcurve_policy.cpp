#include "edit/pcurve_policy.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "geometry/transform.hpp"

namespace reparam::occt {
namespace {

/// Samples of the curve: enough for a run of `kShortestRun` on each of four or five pieces.
constexpr std::size_t kSamples = 32;
/// Any two samples fit a linear function, and three do around an inflection.
constexpr std::size_t kShortestRun = 4;

/// A pcurve counts as lying along its curve within this share of the curve's length. Coarse pcurves stray
/// by a few thousandths; one whose surface we have misread is off by far more.
constexpr double kAlong = 0.02;

double sample_at(Interval domain, std::size_t i) {
  return std::lerp(domain.lower, domain.upper, (static_cast<double>(i) + 0.5) / kSamples);
}

struct Samples {
  explicit Samples(const Curve& curve) {
    for (std::size_t i = 0; i < kSamples; ++i) {
      points.push_back(to_pnt(curve.point(sample_at(curve.domain(), i))));
      if (i > 0) length += points[i].Distance(points[i - 1]);
    }
  }

  std::vector<gp_Pnt> points;
  double length = 0;
};

/// The point of a piece that is nearest to a sample of the curve.
struct Foot {
  double distance = INFINITY;
  std::size_t piece = 0;
  double parameter = 0;
};

gp_Pnt image(const PcurvePiece& piece, double s) {
  const gp_XY uv = piece.support.uv(piece.curve.point(s));
  return piece.support.surface->Value(uv.X(), uv.Y());
}

/// Tries a step to either side, and halves it.
Foot refined(Foot foot, const PcurvePiece& piece, const gp_Pnt& point, double step) {
  constexpr int kHalvings = 16;  // Leaves an error far below what `is_linear` allows.
  const Interval domain = piece.curve.domain();
  for (int i = 0; i < kHalvings; ++i) {
    step /= 2;
    for (const double tried : {foot.parameter - step, foot.parameter + step}) {
      const double s = std::clamp(tried, domain.lower, domain.upper);
      const double distance = point.Distance(image(piece, s));
      if (distance < foot.distance) foot = {distance, foot.piece, s};
    }
  }
  return foot;
}

/// Replaces each foot for which the piece has a nearer one within `reach`.
void find_feet(const PcurvePiece& piece, std::size_t index, const std::vector<gp_Pnt>& points, double reach,
               std::vector<Foot>& feet) {
  // A chord for each pole follows the piece's turns; the limits keep a plain piece and a huge one in hand.
  const std::size_t chords = std::clamp<std::size_t>(piece.curve.poles().size(), 32, 1024);
  const Interval domain = piece.curve.domain();
  const double step = domain.width() / static_cast<double>(chords);
  std::vector<gp_Pnt> polygon;
  double longest = 0;
  for (std::size_t k = 0; k <= chords; ++k) {
    polygon.push_back(image(piece, domain.lower + step * static_cast<double>(k)));
    if (k > 0) longest = std::max(longest, polygon[k].Distance(polygon[k - 1]));
  }
  for (std::size_t i = 0; i < points.size(); ++i) {
    const auto nearest =
        std::ranges::min_element(polygon, {}, [&](const gp_Pnt& at) { return at.SquareDistance(points[i]); });
    const Foot start = {nearest->Distance(points[i]), index,
                        domain.lower + step * static_cast<double>(nearest - polygon.begin())};
    if (!(start.distance <= longest + reach)) continue;
    const Foot foot = refined(start, piece, points[i], step);
    if (foot.distance <= reach && foot.distance < feet[i].distance) feet[i] = foot;
  }
}

/// How many feet at the front lie on one piece, and advance in one direction.
std::size_t run_length(std::span<const Foot> feet) {
  const auto advances = [&](std::size_t i) {
    return std::isfinite(feet[i].distance) && feet[i].piece == feet[0].piece &&
           (feet[i].parameter - feet[i - 1].parameter) * (feet[1].parameter - feet[0].parameter) > 0;
  };
  std::size_t length = 1;
  while (std::isfinite(feet[0].distance) && length < feet.size() && advances(length)) ++length;
  return length;
}

bool is_linear(std::span<const Foot> run) {
  // As a share of the run: what `ParametrizedSurface::keeps_up` allows a pcurve that shares its curve's
  // parameter.
  constexpr double kLag = 1e-3;
  const double first = run.front().parameter;
  const double last = run.back().parameter;
  for (std::size_t i = 1; i + 1 < run.size(); ++i) {
    const double expected =
        std::lerp(first, last, static_cast<double>(i) / static_cast<double>(run.size() - 1));
    if (std::abs(run[i].parameter - expected) > kLag * std::abs(last - first)) return false;
  }
  return true;
}

}  // namespace

bool runs_abreast(const PcurvePiece& pcurve, const Curve& curve) {
  constexpr double kLag = 2e-3;    // Of the length: twice what a good pcurve is allowed.
  constexpr double kSlant = 0.5;   // A pcurve that strays is off in any direction, so it also lags.
  constexpr double kWidest = 0.2;  // Of the length. Any further, and it is some other curve.
  const Samples samples(curve);
  for (std::size_t i = 0; i < kSamples; ++i) {
    const double t = sample_at(curve.domain(), i);
    const gp_XYZ gap = image(pcurve, t).XYZ() - samples.points[i].XYZ();
    const gp_XYZ velocity = to_pnt(curve.derivative(t)).XYZ();
    const double lag = std::abs(gap.Dot(velocity)) / velocity.Modulus();
    if (!(gap.Modulus() <= kWidest * samples.length && lag <= kLag * samples.length + kSlant * gap.Modulus()))
      return false;
  }
  return true;
}

double lag_behind(const PcurvePiece& pcurve, const Curve& curve) {
  const Samples samples(curve);
  for (const double t : {curve.domain().lower, curve.domain().upper}) {
    if (!(image(pcurve, t).Distance(to_pnt(curve.point(t))) <= kAlong * samples.length)) return INFINITY;
  }
  double sum = 0;
  for (std::size_t i = 0; i < kSamples; ++i)
    sum += image(pcurve, sample_at(curve.domain(), i)).Distance(samples.points[i]);
  return sum / kSamples;
}

// An ellipse is an affine image of the unit circle, with the same parameter.
bool has_own_parameter(std::span<const PcurvePiece> pieces, const Curve& curve, double uncertainty) {
  const Samples samples(curve);
  std::vector<Foot> feet(kSamples);
  for (std::size_t k = 0; k < pieces.size(); ++k) {
    if (pieces[k].support.surface.IsNull()) return false;
    find_feet(pieces[k], k, samples.points, kAlong * samples.length + uncertainty / pieces[k].support.unit,
              feet);
  }
  bool seen = false;
  for (std::span<const Foot> rest = feet; !rest.empty();) {
    const std::span<const Foot> run = rest.first(run_length(rest));
    rest = rest.subspan(run.size());
    // The samples at a run's ends may lie past the piece, or belong to its neighbour.
    if (run.size() < kShortestRun + 2) continue;
    if (is_linear(run.subspan(1, run.size() - 2))) return false;
    seen = true;
  }
  return seen;
}

}  // namespace reparam::occt
