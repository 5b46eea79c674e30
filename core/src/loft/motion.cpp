#include "loft/motion.hpp"

#include <Eigen/Geometry>
#include <Eigen/SVD>
#include <algorithm>
#include <numbers>

#include "algebra/rotation.hpp"

namespace reparam::detail {
namespace {

constexpr double kDegree = std::numbers::pi / 180;

Eigen::Vector3d to_eigen(const Vec& a) { return {a.x, a.y, a.z}; }

/// The rotation about their centres that takes one section nearest to the other (Kabsch 1976).
Motion best_rotation(const Frame& from, const Frame& to, const std::array<Vec, 2>& headings) {
  // Too little to count, except that it settles how a straight section rolls about itself.
  constexpr double kHeadingWeight = 1e-9;
  Eigen::Matrix3d products = Eigen::Matrix3d::Zero();
  for (std::size_t i = 0; i < from.points.size(); ++i)
    products += to_eigen(to.points[i] - to.centre) * to_eigen(from.points[i] - from.centre).transpose();
  products += kHeadingWeight * products.norm() * to_eigen(headings[1]) * to_eigen(headings[0]).transpose();
  const Eigen::JacobiSVD<Eigen::Matrix3d> svd(products, Eigen::ComputeFullU | Eigen::ComputeFullV);
  Eigen::Matrix3d left = svd.matrixU();
  if (left.determinant() * svd.matrixV().determinant() < 0) left.col(2) *= -1;
  const Eigen::AngleAxisd rotation(Eigen::Matrix3d(left * svd.matrixV().transpose()));
  return {{rotation.axis().x(), rotation.axis().y(), rotation.axis().z(), 0}, rotation.angle()};
}

/// How much two sections still differ after the rotation, as shares of the way that it moves their points.
struct Misfit {
  double rigid;
  double scaled;  ///< If they are brought to one size as well.
};

Misfit misfit_of(const Motion& motion, const Frame& from, const Frame& to) {
  double first = 0;
  double second = 0;
  double mixed = 0;
  double moved = 0;
  for (std::size_t i = 0; i < from.points.size(); ++i) {
    const Vec a = from.points[i] - from.centre;
    const Vec b = to.points[i] - to.centre;
    const Vec turned = motion.turned(a, 1);
    first += dot(a, a);
    second += dot(b, b);
    mixed += dot(turned, b);
    moved += dot(turned - a, turned - a);
  }
  const auto share = [&](double squares) { return std::sqrt(std::max(0.0, squares) / moved); };
  return {share(first + second - 2 * mixed), share(2 * first * (1 - mixed / std::sqrt(first * second)))};
}

/// How far the centre is to follow the screw. That is 1 for a twist, and for a bend whose chord meets both
/// sections at one angle. It is 0 where the chord is normal to one of them, as that of a wing's panel is.
double share_of_arc(const Motion& motion, const Vec& chord, const std::array<Vec, 2>& headings) {
  const Vec tilt = cross(headings[0], headings[1]);
  const Vec way = unit(chord - dot(chord, unit(tilt)) * unit(tilt));
  const double lopsided = std::abs(angle(headings[0], way) - angle(way, headings[1]));
  return std::max(0.0, 1 - std::min(lopsided, angle(headings[0], headings[1])) / motion.angle);
}

Motion motion_between(const Frame& from, const Frame& to, const std::array<Vec, 2>& headings, bool smooth) {
  // Below this, straight rulings lose less than 0.1% of the size, and keep a tapered wing's edges straight.
  constexpr double kLeastAngle = 5 * kDegree;
  // Near half a turn, the short way round may be the wrong one.
  constexpr double kHalfTurn = 150 * kDegree;
  // Misfits. The first is that of congruent sections after their fits. The second still lets a round pipe
  // become a square one in a right-angled bend; more would turn sections that merely differ.
  constexpr double kCongruent = 5e-3;
  constexpr double kAlike = 0.25;
  if (from.point || to.point) return {};
  Motion motion = best_rotation(from, to, headings);
  if (!(motion.angle > kLeastAngle)) return {};
  const Vec chord = to.centre - from.centre;
  const double arc = share_of_arc(motion, chord, headings);
  // An open section may have an edge in a plane, as a hull has its keel, and a rotation would take it out. A
  // loft between just two sections is ruled, unless they are the same.
  const bool may_differ = smooth && from.closed && !from.flat() && !to.flat() && arc > 0.5;
  const Misfit misfit = misfit_of(motion, from, to);
  if (!(misfit.rigid < kCongruent || (may_differ && misfit.scaled < kAlike))) return {};
  if (motion.angle > kHalfTurn && dot(cross(chord, motion.axis), headings[0] - headings[1]) < 0)
    motion = {-motion.axis, 2 * std::numbers::pi - motion.angle};
  const Vec across = chord - dot(chord, motion.axis) * motion.axis;
  const Vec inward = (0.5 / std::tan(motion.angle / 2)) * cross(motion.axis, chord);
  motion.pivots = {from.centre + arc * (inward + 0.5 * across), to.centre + arc * (inward - 0.5 * across)};
  return motion;
}

}  // namespace

Vec Motion::turned(const Vec& vector, double share) const {
  return turns() ? rotated(vector, axis, share * angle) : vector;
}

RowJet Motion::path(const Vec& from, const Vec& to, double x) const {
  if (!turns()) return {from + x * (to - from), to - from, {}};
  const std::array<Vec, 2> centres = {homogeneous(pivots[0], from.w), homogeneous(pivots[1], to.w)};
  const Vec start = turned(from - centres[0], x);
  const Vec change = turned(to - centres[1], x - 1) - start;
  const Vec arm = start + x * change;
  const Vec spin = angle * axis;
  return {centres[0] + x * (centres[1] - centres[0]) + arm,
          centres[1] - centres[0] + cross(spin, arm) + change, cross(spin, cross(spin, arm) + 2.0 * change)};
}

double Motion::mean_length(const Frame& from, const Frame& to) const {
  double sum = 0;
  for (std::size_t i = 0; i < from.points.size(); ++i)
    sum += norm(path(homogeneous(from.points[i], 1), homogeneous(to.points[i], 1), 0.5).velocity);
  return sum / static_cast<double>(from.points.size());
}

std::vector<Vec> headings_of(std::span<const Frame> frames, const LoftOptions& options) {
  const std::size_t count = frames.size();
  std::vector<Vec> headings;
  for (std::size_t k = 0; k < count; ++k) {
    const Frame& frame = frames[k];
    const Frame& before = frames[k > 0 ? k - 1 : options.ring ? count - 1 : k];
    const Frame& after = frames[k + 1 < count ? k + 1 : options.ring ? 0 : k];
    Vec way = unit(frame.centre - before.centre) + unit(after.centre - frame.centre);
    const std::optional<EndTangent>& tangent = k == 0 ? options.start_tangent : options.end_tangent;
    if ((k == 0 || k + 1 == count) && tangent && tangent->direction) way = to_vec(*tangent->direction);
    const Vec along = frame.point ? Vec{} : frame.tangents.front();
    headings.push_back(frame.flat() ? unit(way - dot(way, along) * along)
                                    : (dot(frame.area, way) < 0 ? -1 : 1) * unit(frame.area));
  }
  return headings;
}

std::vector<Motion> motions_of(std::span<const Frame> frames, const LoftOptions& options) {
  std::vector<Motion> motions(frames.size() - (options.ring ? 0 : 1));
  if (options.ruled) return motions;
  const std::vector<Vec> headings = headings_of(frames, options);
  const bool smooth = frames.size() > 2 || options.start_tangent || options.end_tangent;
  for (std::size_t k = 0; k < motions.size(); ++k) {
    const std::size_t next = (k + 1) % frames.size();
    motions[k] = motion_between(frames[k], frames[next], {headings[k], headings[next]}, smooth);
  }
  return motions;
}

}  // namespace reparam::detail
