// Splits a section at its corners, and keeps the wire from being C1 at every joint.
//
// A clamped curve starts with the derivative p (w_1 / w_0) (P_1 - P_0) / (u_{p+1} - u_0). Sliding P_1 along
// P_1 - P_0 scales that, and changes no knot, weight, end point or direction. The test that this answers is
// in OCCT's BRepFill_CompatibleWires. The bound does not rest on any of this: it is proven of the edges as
// they come out, against the section.
#include "reparam/section_edges.hpp"

#include <algorithm>
#include <cmath>

#include "proof/deviation.hpp"

namespace reparam {
namespace {

using detail::to_vec;
using detail::Vec;

/// The least tolerance of a vertex in OCCT, in mm. It makes no edge of anything smaller.
constexpr double kConfusion = 1e-7;
/// OCCT calls a joint C1 if its speeds differ by at most two such tolerances. Twice that is safe from the
/// roundoff of moving the wire.
constexpr double kSpeedJump = 4 * kConfusion;

std::vector<Curve> pieces_of(const Curve& section, std::span<const double> corners) {
  const Interval domain = section.domain();
  std::vector<double> cuts = {domain.lower, domain.upper};
  for (const double corner : corners) {
    if (!std::isfinite(corner)) throw Error("a corner is not a finite number");
    cuts.push_back(std::clamp(corner, domain.lower, domain.upper));
  }
  std::ranges::sort(cuts);
  std::vector<Curve> pieces;
  for (std::size_t k = 1; k < cuts.size(); ++k) {
    if (cuts[k - 1] < cuts[k]) pieces.push_back(section.segment({cuts[k - 1], cuts[k]}));
  }
  return pieces;
}

bool coincide(const Point& a, const Point& b) { return norm(to_vec(a) - to_vec(b)) <= kConfusion; }

bool has_length(const Curve& piece) {
  return std::ranges::any_of(piece.poles(),
                             [&](const Point& pole) { return !coincide(pole, piece.poles().front()); });
}

/// The bound for edges that may leave out parts of the domain. There the wire rests at a vertex.
double deviation_of(const std::vector<Curve>& edges, const Curve& section) {
  const detail::PiecewiseBezier input(section);
  double bound = 0;
  const auto add = [&](const Curve& part) {
    const ParameterMap identity(part.domain(), part.domain());
    bound = detail::weaker(
        bound, detail::bound_deviation(input, detail::PiecewiseBezier(part), identity, kConfusion).bound);
  };
  const auto rest = [&](double from, double to, const Point& at) {
    if (from < to) add(Curve({section.dimension(), 1, {from, from, to, to}, {at, at}}));
  };
  double reached = section.domain().lower;
  for (const Curve& edge : edges) {
    rest(reached, edge.domain().lower, edge.poles().front());
    add(edge);
    reached = edge.domain().upper;
  }
  rest(reached, section.domain().upper, edges.back().poles().back());
  return bound;
}

Vec start_velocity(const Curve& edge) { return to_vec(edge.derivative(edge.domain().lower)); }
Vec end_velocity(const Curve& edge) { return to_vec(edge.derivative(edge.domain().upper)); }

/// The edge with a speed at its start that is `kSpeedJump` further from that at the end of the one before.
Curve with_speed_jump(const Curve& before, const Curve& edge) {
  Curve::Data data = edge.data();
  const double speed = norm(start_velocity(edge));
  const Vec second = to_vec(data.poles[1]);
  const Vec leg = second - to_vec(data.poles[0]);
  // Far from the origin, a shorter slide than a few units in the last place would be rounded away.
  const double share = std::max(kSpeedJump / speed, 8 * detail::kEpsilon * norm(second) / norm(leg));
  if (!(share < 1)) return edge;
  const Vec slid = second + std::copysign(share, speed - norm(end_velocity(before))) * leg;
  data.poles[1] = {slid.x, slid.y, slid.z};
  return Curve(std::move(data));
}

}  // namespace

SectionEdges section_edges(const Curve& section, std::span<const double> corners, double room) {
  std::vector<Curve> edges = pieces_of(section, corners);
  std::erase_if(edges, [](const Curve& piece) { return !has_length(piece); });
  if (edges.empty()) throw Error("the section is a point, and has no edges");
  const bool closed = coincide(edges.front().poles().front(), edges.back().poles().back());
  const std::size_t first_joint = closed ? 0 : 1;
  const auto before = [&](std::size_t k) -> const Curve& { return k == 0 ? edges.back() : edges[k - 1]; };
  bool smooth = first_joint < edges.size();
  for (std::size_t k = first_joint; k < edges.size(); ++k)
    smooth = smooth && norm(start_velocity(edges[k]) - end_velocity(before(k))) < kSpeedJump;

  // The second pole of a straight line is its end, which must stay.
  if (smooth && edges[first_joint].poles().size() > 2) {
    std::vector<Curve> slid = edges;
    slid[first_joint] = with_speed_jump(before(first_joint), edges[first_joint]);
    const double deviation = deviation_of(slid, section);
    if (deviation <= room && slid != edges) return {std::move(slid), deviation};
  }
  const double deviation = deviation_of(edges, section);
  return {std::move(edges), deviation, !smooth};
}

}  // namespace reparam
