// Interpolation is least squares with as many poles as points. The normal equations are banded; those of a
// closed curve become so when its poles are numbered from both ends in turn. They square the condition, so
// the solution is refined against the points themselves, and a step that fails to shrink shows a singular
// system.
#include "points/point_solver.hpp"

#include <algorithm>

#include "algebra/band_matrix.hpp"
#include "algebra/vec.hpp"
#include "points/draft.hpp"
#include "points/pole_system.hpp"

namespace reparam::detail {
namespace {

class System {
 public:
  System(const Curve::Data& data, bool closed, std::span<const double> parameters)
      : knots_(data.knots),
        p_(data.degree),
        count_(knots_.size() - p_ - 1),
        unknowns_(closed ? count_ - p_ : count_),
        closed_(closed),
        parameters_(parameters) {}

  [[nodiscard]] std::size_t count() const { return count_; }
  [[nodiscard]] std::size_t unknowns() const { return unknowns_; }

  [[nodiscard]] std::size_t index(std::size_t pole) const {
    return closed_ ? folded_index(pole, unknowns_) : pole;
  }

  /// Calls `action` with each point's number, the first pole that acts on it, and the basis functions.
  template <class Action>
  void for_each_row(const Action& action) const {
    std::size_t k = p_;
    SpanFactors values{};
    for (std::size_t i = 0; i < parameters_.size(); ++i) {
      const double t = parameters_[i];
      if (t < knots_[k]) k = p_;
      while (k + 1 < count_ && knots_[k + 1] <= t) ++k;
      basis_values(knots_, p_, k, t, values);
      action(i, k - p_, values);
    }
  }

  bool factor(BandMatrix& matrix) const {
    matrix.reset(unknowns_, std::min(unknowns_, closed_ ? 2 * p_ + 2 : p_ + 1));
    for_each_row([&](std::size_t /*i*/, std::size_t first, const SpanFactors& values) {
      for (std::size_t a = 0; a <= p_; ++a) {
        for (std::size_t b = a; b <= p_; ++b)
          matrix(index(first + a), index(first + b)) += values[a] * values[b];
      }
    });
    if (!closed_) {
      matrix.isolate(0);
      matrix.isolate(unknowns_ - 1);
    }
    return matrix.factor();
  }

 private:
  const std::vector<double>& knots_;
  std::size_t p_;
  std::size_t count_;
  std::size_t unknowns_;
  bool closed_;
  std::span<const double> parameters_;
};

}  // namespace

std::optional<Curve> solve_poles(Curve::Data data, bool closed, std::span<const Point> points,
                                 std::span<const double> parameters) {
  // A sound system gains several digits with each. One that needs more is as good as singular.
  constexpr int kMaxSteps = 8;
  constexpr double kSettled = 1e-10;  // Of the points' size, as is the next.
  constexpr double kWild = 1e4;       // Poles this far out belong to no useful curve.
  const System system(data, closed, parameters);
  BandMatrix matrix;
  if (!system.factor(matrix)) return {};
  const Vec origin = to_vec(points.front());
  double size = 0;
  for (const Point& point : points) size = std::max(size, norm(to_vec(point) - origin));
  std::vector<Vec> poles(system.unknowns());
  if (!closed) poles.back() = to_vec(points.back()) - origin;
  std::vector<Vec> step;
  double change = kInfinity;
  for (int count = 0; change > kSettled * size; ++count) {
    step.assign(poles.size(), {});
    system.for_each_row([&](std::size_t i, std::size_t first, const SpanFactors& values) {
      Vec miss = to_vec(points[i]) - origin;
      for (int a = 0; a <= data.degree; ++a) miss -= values[a] * poles[system.index(first + a)];
      for (int a = 0; a <= data.degree; ++a) step[system.index(first + a)] += values[a] * miss;
    });
    if (!closed) step.front() = step.back() = {};
    matrix.solve<Vec>(step);
    change = 0;
    for (std::size_t i = 0; i < poles.size(); ++i) {
      poles[i] += step[i];
      change = std::max(change, norm(step[i]));
      if (count == kMaxSteps || !(norm(poles[i]) <= kWild * size)) return {};
    }
  }
  data.poles.reserve(system.count());
  for (std::size_t i = 0; i < system.count(); ++i)
    data.poles.push_back(to_point(origin + poles[system.index(i)]));
  if (!closed) data.poles.back() = points.back();
  return Curve(std::move(data));
}

}  // namespace reparam::detail
