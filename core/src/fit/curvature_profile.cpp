// Smoothing with a kernel of standard deviation w moves the curve beside a jump of curvature d by d w^2 / 2.
// It moves a kink of angle a by 0.4 a w, and turns it into a bump of curvature of height b = 0.4 a / w. That
// move is b w^2, so a kink acts like a jump by b.
//
// Hence one number describes any joint: its height d + b. A curve that stays within the tolerance can spread
// it over a standard deviation of about sqrt(tolerance / height), and no further.
#include "fit/curvature_profile.hpp"

#include <numbers>

#include "algebra/interval.hpp"

namespace reparam::detail {
namespace {

// Curvature times length. A flatter curve counts as having this curvature, so that a fit need not follow the
// noise on a line.
constexpr double kFlat = 0.01;
// Of the largest curvature: the smallest jump that shows in a comb.
constexpr double kVisible = 0.02;
// Of the same: the lowest joint that counts. Ignoring all that do not show costs 1% more poles on real edges.
constexpr double kLowest = kVisible / 4;
// Of the tolerance. A rounded kink may use most of it, as the fits on both sides are exact at their ends. A
// rounded jump moves the curve beside it too, and that adds to the errors of the fits.
constexpr double kKinkShare = 0.9;
constexpr double kJumpShare = 0.05;

/// The height of the lowest bump of curvature that makes this turn within the tolerance and the given length.
double bump_height(double turn, double tolerance, double length) {
  return turn > 0 ? turn * std::max(0.4 * 0.4 * turn / (kKinkShare * tolerance), 1 / length) : 0;
}

}  // namespace

/// What changes at a knot that is not C2, or across a run of spans too short to have a curvature.
struct CurvatureProfile::Step {
  Joint joint;
  double along = 0;        ///< The arc length up to it.
  double jump = 0;         ///< Of the curvature.
  double rise = 0;         ///< Of the comb.
  double turn = 0;         ///< Zero for an end or a corner, which only bound the stretches between joints.
  bool separable = false;  ///< Whether its two sides can be fitted apart.
  std::array<double, 2> lines = {};  ///< The lengths of the spans before and after, if they are lines.

  /// The joint with one tangent for both sides: that of a line, which has to stay straight, or else the mean.
  [[nodiscard]] Joint without_kink() const {
    const Vec tangent = lines[0] > 0   ? joint.before
                        : lines[1] > 0 ? joint.after
                                       : unit(joint.before + joint.after);
    return {joint.t, tangent, tangent};
  }
};

CurvatureProfile::CurvatureProfile(const MeasuredCurve& input, const Singularities& singularities)
    : input_(&input),
      flattest_(kFlat / input.length().value),
      // A turn whose radius is under ten times the detail that a result may drop is as good as a corner.
      tightest_(0.1 / input.largest_detail()),
      largest_(flattest_) {
  // Of the length. Curvature grows without bound towards a stop; from this far on it is cheap to follow.
  constexpr double kNearStop = 0.01;
  std::vector<Zone> zones;
  const auto add_singular = [&](Interval t) {
    const Interval along = {input.lengths().at(t.lower), input.lengths().at(t.upper)};
    zones.push_back({around(along, kNearStop * input.length().value), kInfinity, true, true, true});
  };
  for (const double t : singularities.features.zero_speeds) add_singular({t, t});
  for (const Interval& fold : singularities.features.folds) add_singular(fold);
  overlay(zones);
  survey();
  mark_slivers();
  const PiecewiseBezier& path = input.path();
  for (const int which : {0, 1}) {
    const double t = which == 0 ? path.domain().lower : path.domain().upper;
    const CurvatureSample end = sample_curvature(path, path.locate(t), t);
    if (followable(end) && !singular(t)) ends_.at(which) = end.curvature;
  }
  const std::vector<Step> all = steps(singularities);
  for (std::size_t k = 0; k < all.size(); ++k) add_blend(all, k, zones);
  overlay(zones);
}

bool CurvatureProfile::measurable(const CurvatureSample& sample) const {
  constexpr double kNoise = 0.005;  // Of the curvature: a tenth of the usual tolerance.
  return sample.noise < kNoise * flattest_ || sample.noise < kNoise * norm(sample.curvature);
}

bool CurvatureProfile::followable(const CurvatureSample& sample) const {
  return measurable(sample) && dot(sample.curvature, sample.curvature) < tightest_ * tightest_;
}

Interval CurvatureProfile::around(Interval along, double radius) const {
  return {input_->lengths().parameter_at(along.lower - radius),
          input_->lengths().parameter_at(along.upper + radius)};
}

void CurvatureProfile::survey() {
  constexpr double kStraight = 0.01;  // Of the least curvature that counts.
  // Of the largest curvature. If no more than this leaves a plane, a signed comb describes the curve.
  constexpr double kPlane = 1e-3;
  const PiecewiseBezier& path = input_->path();
  const std::vector<LengthTable::Cell>& cells = input_->lengths().cells();
  spans_.resize(path.size());
  std::vector<Vec> binormals;  // Times the curvature.
  binormals.reserve(3 * cells.size());
  const auto visit = [&](std::size_t span, double t) {
    const CurvatureSample sample = sample_curvature(path, span, t);
    if (!measurable(sample)) {
      spans_[span].sliver = spans_[span].sliver || !singular(t);
      return;
    }
    if (norm(sample.curvature) > kStraight * flattest_) spans_[span].straight = false;
    if (!singular(t)) binormals.push_back(cross(sample.tangent, sample.curvature));
  };
  for (std::size_t k = 0; k < cells.size(); ++k) {
    const LengthTable::Cell& cell = cells[k];
    const bool last = k + 1 == cells.size();
    spans_[cell.span].length += (last ? input_->length().value : cells[k + 1].before) - cell.before;
    visit(cell.span, cell.range.lower);
    // Off the middle, where a symmetric span may have an inflection.
    visit(cell.span, cell.range.lower + 0.45 * cell.range.width());
    if (last || (cells[k + 1].span != cell.span && path.continuity(cell.span + 1) < 2))
      visit(cell.span, cell.range.upper);
  }
  if (binormals.empty()) return;
  const Vec longest = std::ranges::max(binormals, {}, [](const Vec& b) { return dot(b, b); });
  largest_ = std::max(largest_, norm(longest));
  const Vec normal = unit(longest);
  if (std::ranges::all_of(binormals,
                          [&](const Vec& b) { return norm(cross(b, normal)) < kPlane * largest_; }))
    normal_ = normal;
}

// Where knots nearly coincide, the curvature changes so fast in the spans between them that it is a jump in
// effect. Those spans are marked as slivers, and `steps` compares their neighbours.
void CurvatureProfile::mark_slivers() {
  constexpr double kShort = 0.02;  // Of the spans on both sides.
  // Over this length, the largest curvature leaves a tangent by half a percent of the tolerance.
  const double longest = 0.1 * std::sqrt(input_->options().tolerance / largest_);
  for (std::size_t from = 0; from < spans_.size(); ++from) {
    const double limit = std::min(longest, kShort * spans_[from].length);
    double length = 0;
    std::size_t to = from + 1;
    for (; to < spans_.size() && length + spans_[to].length < limit; ++to) length += spans_[to].length;
    if (to == spans_.size() || length > kShort * spans_[to].length) continue;
    while (from + 1 < to) spans_[++from].sliver = true;
  }
}

bool CurvatureProfile::is_line(std::size_t i) const {
  constexpr double kLong = 0.01;  // Of the length. A shorter line is not worth the poles of a blend.
  return spans_[i].straight && !spans_[i].sliver && spans_[i].length > kLong * input_->length().value;
}

std::vector<CurvatureProfile::Step> CurvatureProfile::steps(const Singularities& singularities) const {
  const PiecewiseBezier& path = input_->path();
  const auto between = [&](std::size_t from, std::size_t to) {
    const CurvatureSample a = sample_curvature(path, from, path.range(from).upper);
    const CurvatureSample b = sample_curvature(path, to, path.range(to).lower);
    Step step = {{path.range(to).lower, a.tangent, b.tangent}};
    step.turn = step.joint.turn();
    if (step.turn > input_->options().corner_angle * std::numbers::pi / 180) return Step{step.joint};
    if (!measurable(a) || !measurable(b)) return Step{step.joint};
    step.jump = norm(b.curvature - a.curvature);
    step.rise = comb(b.tangent, b.curvature, normal_) - comb(a.tangent, a.curvature, normal_);
    step.separable = to > from && followable(a) && followable(b);
    step.lines = {is_line(from) ? spans_[from].length : 0, is_line(to) ? spans_[to].length : 0};
    return step;
  };
  Step seam = singularities.smooth_seam && input_->curve().periodic() ? between(path.size() - 1, 0) : Step{};
  seam.joint.t = path.domain().lower;
  std::vector<Step> all = {seam};
  std::size_t before = 0;
  for (std::size_t i = 1; i < path.size(); ++i) {
    if (spans_[i].sliver) continue;
    const std::size_t from = std::exchange(before, i);
    if (from + 1 == i && path.continuity(i) >= 2) continue;
    Step step = between(from, i);
    const bool corner = step.joint.turn() > step.turn;
    const double height = step.jump + bump_height(step.turn, input_->options().tolerance, spans_[i].length);
    if (singular(step.joint.t) || !(corner || height > kLowest * largest_)) continue;
    step.along = input_->lengths().at(step.joint.t);
    all.push_back(step);
  }
  seam.joint.t = path.domain().upper;
  seam.along = input_->length().value;
  all.push_back(seam);
  return all;
}

// The height of a joint tells how far it reaches. If that is under half the way to the next joint, it becomes
// a blend. Otherwise one fit runs across it, which takes fewer poles, and gets slack within that reach.
void CurvatureProfile::add_blend(std::span<const Step> steps, std::size_t k, std::vector<Zone>& zones) {
  // Standard deviations. A blend of the highest degree ends within them, and a fit across a jump has settled.
  constexpr double kReach = 5;
  constexpr std::size_t kMostCovered = 16;  // Joints in the zone of another. It keeps the overlay linear.
  const Step& step = steps[k];
  const double tolerance = input_->options().tolerance;
  const double before = k > 0 ? step.along - steps[k - 1].along : kInfinity;
  const double after = k + 1 < steps.size() ? steps[k + 1].along - step.along : kInfinity;
  const double room = std::min(before, after);
  const double bump = bump_height(step.turn, tolerance, room);
  const double height = step.jump + bump;
  if (height == 0) return;
  const bool kink = bump > kLowest * largest_;
  double reach = kReach * std::sqrt(kKinkShare * tolerance / height);

  // A fit across a jump would bend a line beside it, so that is a blend however little room it has.
  const double lines = step.lines[0] + step.lines[1];
  const bool blended =
      step.separable && room > 16 * input_->resolution() && (2 * reach < room || (!kink && lines > 0));
  if (blended) {
    const double width = std::sqrt(tolerance / (bump / kKinkShare + step.jump / (2 * kJumpShare)));
    const bool between_lines = kink && lines + input_->resolution() > before + after;
    blends_.push_back(
        {kink ? step.joint : step.without_kink(), kink, width, between_lines ? kKinkShare * tolerance : 0});
    if (between_lines) reach *= 2;
  }

  // Around a jump that does not show, the curvature tolerance holds as anywhere else. A kink always gets a
  // zone, because short spans beside it can narrow its blend, which raises the bump.
  if (!kink && height <= kVisible * largest_) return;
  const Interval covered = {steps[k - std::min(k, kMostCovered)].joint.t,
                            steps[std::min(k + kMostCovered, steps.size() - 1)].joint.t};
  Zone& zone = zones.emplace_back(Zone{common(covered, around({step.along, step.along}, reach))});
  if (blended) return;
  zone.slack = step.jump + 2 * bump;  // Twice the lowest bump leaves the fit room to choose its knots.
  // The comb goes one way only if its rise or fall makes up most of the height. A bump goes up and down, and
  // a curvature that turns about the tangent dips on its way.
  zone.may_rise = step.rise > -height / 2;
  zone.may_fall = step.rise < height / 2;
  zone.kinked = kink;
}

void CurvatureProfile::overlay(const std::vector<Zone>& zones) {
  std::vector<double> cuts;
  for (const Zone& zone : zones) cuts.insert(cuts.end(), {zone.t.lower, zone.t.upper});
  std::ranges::sort(cuts);
  zones_.clear();
  for (std::size_t k = 1; k < cuts.size(); ++k) {
    if (cuts[k] > cuts[k - 1]) zones_.push_back({{cuts[k - 1], cuts[k]}});
  }
  for (const Zone& zone : zones) {
    auto cell = std::ranges::lower_bound(zones_, zone.t.lower, {}, [](const Zone& z) { return z.t.lower; });
    for (; cell != zones_.end() && cell->t.upper <= zone.t.upper; ++cell) {
      cell->slack = std::max(cell->slack, zone.slack);
      cell->may_rise |= zone.may_rise;
      cell->may_fall |= zone.may_fall;
      cell->kinked |= zone.kinked;
      cell->blended = true;
    }
  }
}

CurvatureProfile::Zone CurvatureProfile::zone(double t) const {
  const auto found = std::ranges::lower_bound(zones_, t, {}, [](const Zone& z) { return z.t.upper; });
  return found != zones_.end() && found->t.lower <= t ? *found : Zone{};
}

CurvatureAllowance CurvatureProfile::allowance(std::size_t i, double t, const CurvatureSample& sample) const {
  // Of the curvature tolerance: the curvature that a straight span may get.
  constexpr double kOnLine = 0.35;
  // Of the tolerance: how far the comb may swing against the trend of the input's. At the default tolerance,
  // this and `kOnLine` are within `kVisible`.
  constexpr double kSwing = 0.4;
  // Of a jump. Least squares overshoots one by up to a seventh on each side, however short its spans.
  constexpr double kOvershoot = 0.25;
  if (spans_[i].sliver || !followable(sample)) return {};
  const double tolerance = input_->options().curvature_tolerance * largest_;
  const Zone here = zone(t);
  const double swing = kSwing * tolerance + kOvershoot * here.slack;
  return {is_line(i) && !here.kinked ? kOnLine * tolerance : tolerance + here.slack,
          here.may_rise ? kInfinity : swing, here.may_fall ? kInfinity : swing};
}

bool CurvatureProfile::continuous(std::size_t i, double t, const CurvatureSample& sample) const {
  return !spans_[i].sliver && followable(sample) && !zone(t).blended;
}

}  // namespace reparam::detail
