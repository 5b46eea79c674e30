// Inserting the knot u into a curve with homogeneous poles Q gives the poles P_i = a_i Q_i + (1 - a_i)
// Q_(i-1). To remove it is to solve these equations for Q, and there is one too many. With equation k left
// out, the homogeneous curve changes by its residual times the basis function N_k (Tiller 1992; Eck and
// Hadenfeld 1995).
//
// Errors are not summed: each trial is compared with the original curve, as a difference of rational Bézier
// spans. So the bound is on the accumulated error, and it is as right for rational curves as for others.
//
// A pass leaves every other knot for the next, which keeps spans balanced and the time near n log n.
#include "removal/knot_removal.hpp"

#include "algebra/interval.hpp"
#include "curve/periodic.hpp"
#include "proof/deviation.hpp"

namespace reparam::detail {
namespace {

/// A parameter at which the first `order` derivatives may not change.
struct Guard {
  double t;
  int order;
};

std::vector<Guard> guards_of(const MeasuredCurve& input) {
  const Curve& curve = input.curve();
  const Singularities singularities = input.degenerate() ? Singularities{} : input.singularities();
  const int seam = curve.periodic()            ? seam_continuity(curve)
                   : singularities.smooth_seam ? input.options().continuity
                                               : 0;
  std::vector<Guard> guards = {{curve.domain().lower, std::max(1, seam)}};
  for (const Joint& corner : singularities.corners) guards.push_back({corner.t, 1});
  guards.push_back({curve.domain().upper, std::max(1, seam)});
  // Where the curve stops, a higher derivative sets its tangent.
  for (Guard& guard : guards) {
    if (std::ranges::binary_search(singularities.features.zero_speeds, guard.t)) guard.order = curve.degree();
  }
  return guards;
}

class Remover {
 public:
  Remover(const MeasuredCurve& input, double least_weight)
      : least_weight_(least_weight),
        original_(input.path()),
        guards_(guards_of(input)),
        data_(input.curve().segment(input.curve().domain()).data()),
        p_(data_.degree),
        fewest_poles_(input.curve().periodic() ? 2 * seam_continuity(input.curve()) + 3 : 2) {}

  /// Whether any knot went.
  bool pass(double limit) {
    const Curve::Data source = std::exchange(data_, {.dimension = data_.dimension, .degree = data_.degree});
    std::size_t removed = 0;
    // The curve is copied just ahead of the knot at hand, so that erasing from it takes constant time.
    const auto copy_through = [&](std::size_t index) {
      while (data_.knots.size() <= index && data_.knots.size() + removed < source.knots.size()) {
        const std::size_t next = data_.knots.size() + removed;
        data_.knots.push_back(source.knots[next]);
        if (next < source.poles.size()) data_.poles.push_back(source.poles[next]);
        if (next < source.weights.size()) data_.weights.push_back(source.weights[next]);
      }
    };
    bool rest = false;
    for (std::size_t r = p_ + 1; r + removed < source.poles.size(); ++r) {
      copy_through(r + 3 * p_ + 3);
      const double u = data_.knots[r];
      if (data_.knots[r + 1] == u || std::exchange(rest, false)) continue;
      for (; data_.knots[r] == u && source.poles.size() - removed > fewest_poles_ && remove(r, limit); --r)
        ++removed;
      rest = data_.knots[r] != u;
    }
    copy_through(source.knots.size());
    return removed > 0;
  }

  Curve::Data finish() { return std::move(data_); }

 private:
  using Row = std::array<Vec, Curve::kMaxDegree + 2>;

  [[nodiscard]] bool rational() const { return !data_.weights.empty(); }

  /// Whether N_k reaches a guarded derivative.
  [[nodiscard]] bool guarded(std::size_t k) const {
    const std::span<const double> knots(&data_.knots[k], p_ + 2);
    auto guard = std::ranges::lower_bound(guards_, knots.front(), {}, &Guard::t);
    for (; guard != guards_.end() && guard->t <= knots.back(); ++guard) {
      const bool inside = guard->t > knots.front() && guard->t < knots.back();
      if (inside || std::ranges::count(knots, guard->t) + guard->order > static_cast<std::ptrdiff_t>(p_))
        return true;
    }
    return false;
  }

  /// Tries to remove knot r, the last of its value.
  bool remove(std::size_t r, double limit) {
    const std::vector<double>& knots = data_.knots;
    const std::size_t first = r - p_;  // Of the equations.
    std::size_t count = p_;
    while (knots[first + count - 1] == knots[r]) --count;
    const Vec origin = to_vec(data_.poles[first]);
    const auto pole = [&](std::size_t i) {
      return homogeneous(to_vec(data_.poles[i]) - origin, rational() ? data_.weights[i] : 1);
    };
    const auto share = [&](std::size_t i) { return Split::of(knots[r], knots[i], knots[i + p_ + 1]); };

    // Entry j stands for Q_(first + j - 1), as the equations before it give it, or those after it.
    Row ahead;
    Row back;
    ahead[0] = pole(first - 1);
    back[count] = pole(first + count);
    for (std::size_t j = 1; j < count; ++j) {
      const Split a = share(first + j - 1);
      ahead[j] = (1 / a.u) * (pole(first + j - 1) - a.v * ahead[j - 1]);
      const Split b = share(first + count - j);
      back[count - j] = (1 / b.v) * (pole(first + count - j) - b.u * back[count - j + 1]);
    }
    const double size = norm(cartesian(ahead[0])) + norm(cartesian(back[count]));
    const double noise = roundoff(data_.degree, size) + 16 * kEpsilon * norm(origin);
    std::size_t best = 0;
    double least = kInfinity;
    for (std::size_t j = 0; j < count; ++j) {
      const Split a = share(first + j);
      const Vec wanted = pole(first + j);
      const Vec residual = a.v * ahead[j] + a.u * back[j + 1] - wanted;
      const double change = (norm(residual) + std::abs(residual.w) * size) / wanted.w;
      if (change < least && (change <= noise || !guarded(first + j)))
        std::tie(best, least) = std::pair(j, change);
    }
    // A polynomial curve moves by at least residual / (p + 1), which an earlier error can only halve.
    if (!(least <= 2 * static_cast<double>(p_ + 1) * limit * (rational() ? 8 : 1))) return false;
    std::copy(&back[best + 1], &back[count], &ahead[best + 1]);
    const std::span<const Vec> poles(&ahead[1], count - 1);
    if (std::ranges::any_of(poles, [&](const Vec& q) { return !(q.w > least_weight_); })) return false;
    return replace(r, poles, origin, {knots[first + best], knots[first + best + p_ + 1]}, limit);
  }

  /// Erases knot r and puts in the new poles, if the range that they change stays within the limit.
  bool replace(std::size_t r, std::span<const Vec> poles, const Vec& origin, Interval changed, double limit) {
    const auto from = static_cast<std::ptrdiff_t>(r > 2 * p_ + 1 ? r - 2 * p_ - 1 : 0);
    const auto tail = [from]<class T>(const std::vector<T>& all) {
      return all.empty() ? all : std::vector<T>(all.begin() + from, all.end());
    };
    Curve::Data trial = {data_.dimension, data_.degree, tail(data_.knots), tail(data_.poles),
                         tail(data_.weights)};
    const std::ptrdiff_t first = static_cast<std::ptrdiff_t>(r - p_) - from;
    trial.knots.erase(trial.knots.begin() + first + data_.degree);
    trial.poles.erase(trial.poles.begin() + first);
    if (rational()) trial.weights.erase(trial.weights.begin() + first);
    for (std::size_t j = 0; j < poles.size(); ++j) {
      trial.poles[first + j] =
          to_point(origin + cartesian(rational() ? poles[j] : Vec{poles[j].x, poles[j].y, poles[j].z, 1}));
      if (rational()) trial.weights[first + j] = poles[j].w;
    }
    if (!stays_within(trial, changed, limit)) return false;
    const auto put = [from]<class T>(std::vector<T>& all, const std::vector<T>& part) {
      if (all.empty()) return;
      all.resize(from);
      all.insert(all.end(), part.begin(), part.end());
    };
    put(data_.knots, trial.knots);
    put(data_.poles, trial.poles);
    put(data_.weights, trial.weights);
    return true;
  }

  [[nodiscard]] bool stays_within(const Curve::Data& trial, Interval changed, double limit) const {
    for (std::size_t k = p_; k < trial.poles.size() && trial.knots[k] < changed.upper; ++k) {
      const Interval span = {trial.knots[k], trial.knots[k + 1]};
      const Interval part = common(span, changed);
      if (part.width() <= 0) continue;
      const Vec origin = to_vec(trial.poles[k - p_]);
      const Bezier bezier = bezier_form(trial, rational(), k, origin);
      for (std::size_t i = original_.locate(part.lower); i <= original_.locate(part.upper, true); ++i) {
        const Interval piece = common(part, original_.range(i));
        const Bezier moved = translated(restricted(bezier.view(), span, piece), origin - original_.origin(i));
        if (!keeps_within(moved, original_.bezier(i, piece), rational(), limit)) return false;
      }
    }
    return true;
  }

  double least_weight_;
  const PiecewiseBezier& original_;
  std::vector<Guard> guards_;
  Curve::Data data_;
  std::size_t p_;
  std::size_t fewest_poles_;
};

}  // namespace

Curve::Data with_fewer_knots(const MeasuredCurve& input, double limit, double lightest) {
  // The knots that cost least go first, so that they are not blocked by others that spend the tolerance.
  constexpr std::array kStages = {1e-4, 0.1, 1.0};
  constexpr int kMaxPasses = 48;  // Each could halve the knots, so far fewer are ever of use.
  const std::vector<double>& weights = input.curve().data().weights;
  Remover remover(input, input.curve().rational() ? lightest * std::ranges::min(weights) : 0);
  for (const double stage : kStages) {
    for (int pass = 0; pass < kMaxPasses && remover.pass(stage * limit);) ++pass;
  }
  const Curve& curve = input.curve();
  Curve::Data data = remover.finish();
  if (!curve.periodic()) return data;
  const int continuity = seam_continuity(curve);
  return data.poles.size() - continuity - 1 < curve.distinct_poles() ? wrapped(data, continuity)
                                                                     : curve.data();
}

}  // namespace reparam::detail
