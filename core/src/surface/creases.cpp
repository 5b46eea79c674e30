// At a C0 knot the surface passes through one row of its net, the ridge. At each parameter of the ridge, the
// rows beside it give the control polygon of the curve that crosses there. The fold is the angle between that
// polygon's legs on the two sides, as seen along the ridge.
#include "surface/creases.hpp"

#include <numbers>
#include <optional>

#include "curve/piecewise_bezier.hpp"
#include "surface/net.hpp"

namespace reparam::detail {
namespace {

/// The rows on one side of the ridge, of which mostly the first alone is needed.
class Flank {
 public:
  Flank(const Surface::Data& net, int direction, std::size_t ridge, int side)
      : net_(net), direction_(direction), ridge_(ridge), side_(side) {}

  /// The first leg from a point of the ridge that is more than noise, less its part along the tangent.
  std::optional<Vec> leg(std::size_t span, double t, const Vec& point, const Vec& tangent, double noise) {
    // Poles coincide where the surface stops. Twice the degree sees past a whole span that has collapsed.
    const std::size_t room = side_ < 0 ? ridge_ : poles_along(net_, direction_) - 1 - ridge_;
    const std::size_t reach = std::min<std::size_t>(room, 2 * net_.degrees[direction_]);
    for (std::size_t k = 0; k < reach; ++k) {
      if (k == rows_.size())
        rows_.emplace_back(Curve(row_of(net_, 1 - direction_, side_ < 0 ? ridge_ - k - 1 : ridge_ + k + 1)));
      const Vec whole = rows_[k].jet(span, t, point).point;
      const Vec across = whole - dot(whole, tangent) * tangent;
      if (norm(across) > noise) return across;
    }
    return {};
  }

 private:
  const Surface::Data& net_;
  int direction_;
  std::size_t ridge_;
  int side_;
  std::vector<PiecewiseBezier> rows_;
};

}  // namespace

bool is_crease(const Surface& surface, int direction, double knot, const Options& options,
               double resolution) {
  const Surface::Data& net = surface.data();
  const std::vector<double>& knots = net.knots[direction];
  const std::size_t index = std::ranges::lower_bound(knots, knot) - knots.begin() - 1;
  const PiecewiseBezier ridge{Curve(row_of(net, 1 - direction, index))};
  Flank before(net, direction, index, -1);
  Flank after(net, direction, index, 1);
  // Two for each pole of a span. None is at its ends, where a surface that closes to a point has no normal.
  const int samples = 2 * (ridge.degree() + 1);
  const double limit = options.corner_angle * std::numbers::pi / 180;
  for (std::size_t span = 0; span < ridge.size(); ++span) {
    const Interval range = ridge.range(span);
    for (int k = 0; k < samples; ++k) {
      const double t = std::lerp(range.lower, range.upper, (k + 0.5) / samples);
      const Jet at = ridge.jet(span, t, {});
      // Where the ridge is a point, the legs are compared as they are.
      const Vec tangent = norm(at.velocity) * range.width() > resolution ? unit(at.velocity) : Vec{};
      const std::optional<Vec> back = before.leg(span, t, at.point, tangent, resolution);
      const std::optional<Vec> on = after.leg(span, t, at.point, tangent, resolution);
      if (!back || !on) continue;
      const double fold = angle(-*back, *on);
      if (fold > limit && fold * std::min(norm(*back), norm(*on)) > resolution) return true;
    }
  }
  return false;
}

}  // namespace reparam::detail
