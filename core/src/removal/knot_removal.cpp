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

/// One row, while its knots are being removed.
class RowRemover {
 public:
  RowRemover(const MeasuredCurve& row, double lightest)
      : least_weight_(row.curve().rational() ? lightest * std::ranges::min(row.curve().data().weights) : 0),
        original_(row.path()),
        guards_(guards_of(row)),
        data_(row.curve().segment(row.curve().domain()).data()),
        p_(data_.degree) {}

  /// Starts a pass. The curve is then copied just ahead of the knot at hand, so that erasing from it takes
  /// constant time.
  void rewind() {
    source_ = std::exchange(data_, {.dimension = data_.dimension, .degree = data_.degree});
    copied_ = 0;
  }

  void copy_through(std::size_t index) {
    for (; data_.knots.size() <= index && copied_ < source_.knots.size(); ++copied_) {
      data_.knots.push_back(source_.knots[copied_]);
      if (copied_ < source_.poles.size()) data_.poles.push_back(source_.poles[copied_]);
      if (copied_ < source_.weights.size()) data_.weights.push_back(source_.weights[copied_]);
    }
  }

  /// Whether knot r, the last of its value, can go within the limit. The curve is not changed yet.
  bool try_removal(std::size_t r, double limit);

  /// Makes the removal that was last tried, and found possible.
  void commit() {
    const auto put = [this]<class T>(std::vector<T>& all, const std::vector<T>& tail) {
      if (all.empty()) return;
      all.resize(trial_start_);
      all.insert(all.end(), tail.begin(), tail.end());
    };
    put(data_.knots, trial_.knots);
    put(data_.poles, trial_.poles);
    put(data_.weights, trial_.weights);
  }

  [[nodiscard]] const Curve::Data& data() const { return data_; }
  Curve::Data finish() { return std::move(data_); }

 private:
  using Poles = std::array<Vec, Curve::kMaxDegree + 2>;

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

  /// Makes the trial: the end of the curve without knot r, and with the new poles. Whether the range that
  /// they change stays within the limit.
  bool try_poles(std::size_t r, std::span<const Vec> poles, const Vec& origin, Interval changed,
                 double limit) {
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
    trial_ = std::move(trial);
    trial_start_ = from;
    return stays_within(trial_, changed, limit);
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
  Curve::Data source_;  ///< The curve as the pass found it.
  std::size_t copied_ = 0;
  Curve::Data trial_;
  std::size_t trial_start_ = 0;  ///< The index in the curve of the trial's first knot and pole.
};

bool RowRemover::try_removal(std::size_t r, double limit) {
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
  Poles ahead;
  Poles back;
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
  // A trial that cannot succeed is not made. A polynomial curve moves by at least residual / (p + 1), which
  // an earlier error can only halve. For a rational curve that is only an estimate, so it gets a factor more.
  if (!(least <= 2 * static_cast<double>(p_ + 1) * limit * (rational() ? 8 : 1))) return false;
  std::copy(&back[best + 1], &back[count], &ahead[best + 1]);
  const std::span<const Vec> poles(&ahead[1], count - 1);
  if (std::ranges::any_of(poles, [&](const Vec& q) { return !(q.w > least_weight_); })) return false;
  return try_poles(r, poles, origin, {knots[first + best], knots[first + best + p_ + 1]}, limit);
}

/// Removes knot r from every row, if each stays within the share `stage` of its limit.
bool remove_from_all(std::span<RowRemover> rows, std::size_t r, std::span<const double> limits,
                     double stage) {
  for (std::size_t k = 0; k < rows.size(); ++k) {
    if (!rows[k].try_removal(r, stage * limits[k])) return false;
  }
  for (RowRemover& row : rows) row.commit();
  return true;
}

/// Goes once along the knots. Whether any went.
bool pass(std::span<RowRemover> rows, std::span<const double> limits, double stage,
          std::size_t fewest_poles) {
  const Curve::Data& first = rows.front().data();
  const auto p = static_cast<std::size_t>(first.degree);
  const std::size_t before = first.poles.size();
  std::size_t poles = before;
  for (RowRemover& row : rows) row.rewind();
  bool spare_next = false;
  for (std::size_t r = p + 1; r < poles; ++r) {
    for (RowRemover& row : rows) row.copy_through(r + 3 * p + 3);
    const double u = first.knots[r];
    if (first.knots[r + 1] == u || std::exchange(spare_next, false)) continue;
    for (; first.knots[r] == u && poles > fewest_poles && remove_from_all(rows, r, limits, stage); --r)
      --poles;
    spare_next = first.knots[r] != u;
  }
  for (RowRemover& row : rows) row.copy_through(before + p + 1);
  return poles < before;
}

}  // namespace

std::vector<Curve::Data> with_fewer_knots(const CurveFamily& family, std::span<const double> limits,
                                          double lightest) {
  // Shares of the limits. The knots that cost least go first, so that they are not blocked by others that
  // spend the tolerance. Each further stage would cost at least one more pass.
  constexpr std::array kStages = {1e-4, 0.1, 1.0};
  constexpr int kMaxPasses = 48;  // Each could halve the knots, so far fewer are ever of use.
  const bool periodic = family.periodic();
  const int continuity = periodic ? seam_continuity(family.front().curve()) : 0;
  std::vector<RowRemover> rows;
  rows.reserve(family.rows().size());
  for (const MeasuredCurve* row : family.rows()) rows.emplace_back(*row, lightest);
  for (const double stage : kStages) {
    for (int count = 0; count < kMaxPasses && pass(rows, limits, stage, periodic ? 2 * continuity + 3 : 2);)
      ++count;
  }
  std::vector<Curve::Data> thinned;
  for (std::size_t k = 0; k < rows.size(); ++k) {
    const Curve& curve = family.rows()[k]->curve();
    Curve::Data& data = thinned.emplace_back(rows[k].finish());
    if (periodic)
      data = data.poles.size() - continuity - 1 < curve.distinct_poles() ? wrapped(data, continuity)
                                                                         : curve.data();
  }
  return thinned;
}

}  // namespace reparam::detail
