// After Lyche and Mørken (1988): knots are ranked by what their removal costs, the cheap ones go, and all
// poles are fitted anew to the original by least squares. A surface needs that more than a curve does, as a
// knot has to suit all of its rows.
//
// A pass tries many knots at once, far enough apart for a miss to be blamed on the nearest. That one is put
// back and not tried again. The two directions take turns, and every trial is compared with the original
// surface as a whole, so they share the limit as they need it.
#include "surface/fewer_knots.hpp"

#include <algorithm>
#include <set>

#include "curve/piecewise_bezier.hpp"
#include "surface/net.hpp"
#include "surface/sampled_net.hpp"

namespace reparam::detail {
namespace {

/// The knots of one direction.
class Axis {
 public:
  Axis(const Surface& surface, int direction, const std::vector<double>& kept)
      : settled(kept.begin(), kept.end()),
        degree_(surface.data().degrees[direction]),
        domain_(surface.domain(direction)),
        seam_(surface.periodic(direction) ? std::ranges::count(surface.data().knots[direction], domain_.lower)
                                          : degree_ + 1),
        samples_(samples_of(surface.data().knots[direction])),
        original_(degree_, surface.data().knots[direction], samples_),
        current_(original_) {}

  [[nodiscard]] const SampledBasis& original() const { return original_; }
  [[nodiscard]] const SampledBasis& current() const { return current_; }
  [[nodiscard]] bool reduced() const { return current_.knots != original_.knots; }
  [[nodiscard]] double sample(std::size_t i) const { return samples_[i]; }
  [[nodiscard]] bool is_inner(double knot) const { return knot > domain_.lower && knot < domain_.upper; }

  /// How many knots may still go. A period keeps more poles than act on one span.
  [[nodiscard]] std::size_t spare() const {
    const auto inner = static_cast<std::size_t>(
        std::ranges::count_if(current_.knots, [&](double t) { return is_inner(t); }));
    return inner - std::min(inner, periodic() ? degree_ + 2 - seam_ : 0);
  }

  /// The current basis with each of these rising knots once less.
  [[nodiscard]] SampledBasis without(const std::vector<double>& removed) const {
    std::vector<double> period(seam_, domain_.lower);
    std::set_difference(std::ranges::upper_bound(current_.knots, domain_.lower),
                        std::ranges::lower_bound(current_.knots, domain_.upper), removed.begin(),
                        removed.end(), std::back_inserter(period));
    const std::size_t outer = degree_ + 1 - seam_;
    std::vector<double> knots;
    for (std::size_t i = period.size() - outer; i < period.size(); ++i)
      knots.push_back(period[i] - domain_.width());
    knots.insert(knots.end(), period.begin(), period.end());
    knots.insert(knots.end(), seam_, domain_.upper);
    for (std::size_t i = 0; i < outer; ++i) knots.push_back(period[seam_ + i] + domain_.width());
    return {static_cast<int>(degree_), std::move(knots), samples_};
  }

  /// The rows of a net with the original knots, on those of a basis that `without` has made.
  [[nodiscard]] std::optional<ControlNet> fit(const ControlNet& net, int direction,
                                              const SampledBasis& basis) const {
    return fitted(net, direction, original_, basis, periodic() ? basis.size() + seam_ - degree_ - 1 : 0);
  }

  void adopt(SampledBasis basis) { current_ = std::move(basis); }

  std::set<double> settled;  ///< The knots that are not to be tried.

 private:
  [[nodiscard]] bool periodic() const { return seam_ <= degree_; }

  /// A few more in each span than it has poles, so that little of an error's peak is missed.
  [[nodiscard]] std::vector<double> samples_of(const std::vector<double>& knots) const {
    const std::size_t steps = degree_ + 3;
    std::vector<double> samples;
    for (std::size_t k = degree_; knots[k] < domain_.upper; ++k) {
      for (std::size_t i = 0; i < steps && knots[k] < knots[k + 1]; ++i)
        samples.push_back(
            std::lerp(knots[k], knots[k + 1], static_cast<double>(i) / static_cast<double>(steps)));
    }
    samples.push_back(domain_.upper);
    return samples;
  }

  std::size_t degree_;
  Interval domain_;
  std::size_t seam_;  ///< The multiplicity of the ends: the degree plus 1, unless they are a seam.
  std::vector<double> samples_;
  SampledBasis original_;
  SampledBasis current_;
};

// Knot r, the last of its value, could go exactly if a certain alternating sum of the poles around it were
// zero. That sum, over the sum of its factors, is the least by which some pole has to move.
double cost_of(const ControlNet& net, int direction, const SampledBasis& basis, std::size_t r) {
  const std::vector<double>& knots = basis.knots;
  const std::size_t first = r - basis.order;
  std::vector<double> factors = {1};
  double total = 1;
  for (double before = 1; before > 0;) {
    const std::size_t i = first + factors.size();
    const Split share = Split::of(knots[r], knots[i], knots[i + basis.order]);
    factors.push_back(-factors.back() * before / share.v);
    total += std::abs(factors.back());
    before = share.u;
  }
  double cost = 0;
  for (std::size_t j = 0; j < net.sizes[1 - direction]; ++j) {
    Vec sum{};
    for (std::size_t i = 0; i < factors.size(); ++i)
      sum += factors[i] * net.poles[net.index(direction, first + i, j)];
    const Vec& middle = net.poles[net.index(direction, first + factors.size() / 2, j)];
    cost = weaker(cost, norm(translated(sum, -cartesian(middle))) / (total * middle.w));
  }
  return weaker(cost, 0);
}

/// Takes out of the rising knots the nearest to each of the places, and returns those.
std::vector<double> take_nearest(std::vector<double>& knots, const std::vector<double>& places) {
  std::set<double> taken;
  for (const double place : places) {
    const auto next = std::ranges::lower_bound(knots, place);
    const bool before = next == knots.end() || (next != knots.begin() && place - next[-1] < *next - place);
    taken.insert(before ? next[-1] : *next);
  }
  std::erase_if(knots, [&](double knot) { return taken.contains(knot); });
  return {taken.begin(), taken.end()};
}

class Search {
 public:
  Search(const Surface& surface, const std::array<std::vector<double>, 2>& kept)
      : surface_(surface),
        origin_(to_vec(surface.data().poles.front())),
        axes_{Axis(surface, 0, kept[0]), Axis(surface, 1, kept[1])},
        original_{{poles_along(surface.data(), 0), poles_along(surface.data(), 1)}} {
    const Surface::Data& data = surface.data();
    for (std::size_t i = 0; i < data.poles.size(); ++i)
      original_.poles[i] =
          homogeneous(to_vec(data.poles[i]) - origin_, surface.rational() ? data.weights[i] : 1);
    current_ = original_;
  }

  /// Tries knots that cost no more than `dearest`. False if there are none.
  bool pass(int direction, double dearest, double limit) {
    std::vector<double> removed = candidates(direction, dearest);
    if (removed.empty()) return false;
    const Axis& other = axes_[1 - direction];
    const std::optional<ControlNet> half =
        other.reduced() ? other.fit(original_, 1 - direction, other.current()) : original_;
    while (half && !removed.empty()) {
      const std::vector<double> places = attempt(*half, direction, removed, limit);
      if (places.empty()) break;
      for (const double knot : take_nearest(removed, places)) axes_[direction].settled.insert(knot);
    }
    return half.has_value();
  }

  [[nodiscard]] std::optional<Surface::Data> result() const {
    if (!axes_[0].reduced() && !axes_[1].reduced()) return {};
    Surface::Data data = {surface_.data().degrees, {axes_[0].current().knots, axes_[1].current().knots}};
    for (const Vec& pole : current_.poles) {
      data.poles.push_back(to_point(origin_ + cartesian(pole)));
      if (surface_.rational()) data.weights.push_back(pole.w);
    }
    return data;
  }

 private:
  /// The cheapest knots that do not act on the same poles, in rising order.
  [[nodiscard]] std::vector<double> candidates(int direction, double dearest) const {
    const Axis& axis = axes_[direction];
    const SampledBasis& basis = axis.current();
    std::vector<std::pair<double, std::size_t>> ranked;
    for (std::size_t r = basis.order; r < basis.size(); ++r) {
      const double knot = basis.knots[r];
      if (knot == basis.knots[r + 1] || !axis.is_inner(knot) || axis.settled.contains(knot)) continue;
      if (const double cost = cost_of(current_, direction, basis, r); cost <= dearest)
        ranked.emplace_back(cost, r);
    }
    std::ranges::sort(ranked);
    ranked.resize(std::min(ranked.size(), axis.spare()));
    std::vector<bool> blocked(basis.knots.size());
    std::vector<double> chosen;
    for (const auto& [cost, r] : ranked) {
      if (blocked[r]) continue;
      chosen.push_back(basis.knots[r]);
      for (std::size_t k = r + 1 - basis.order; k < r + basis.order; ++k) blocked[k] = true;
    }
    std::ranges::sort(chosen);
    return chosen;
  }

  /// Removes these knots, or returns the parameters at which that fails.
  std::vector<double> attempt(const ControlNet& half, int direction, const std::vector<double>& removed,
                              double limit) {
    Axis& axis = axes_[direction];
    SampledBasis basis = axis.without(removed);
    std::optional<ControlNet> net = axis.fit(half, direction, basis);
    if (!net) return removed;
    SampledSurface trial = {*net, {&axes_[0].current(), &axes_[1].current()}};
    trial.bases[direction] = &basis;
    std::vector<double> places;
    for (const std::size_t sample :
         misses({original_, {&axes_[0].original(), &axes_[1].original()}}, trial, direction, limit))
      places.push_back(axis.sample(sample));
    for (std::size_t i = 0; i < net->sizes[direction]; ++i) {
      for (std::size_t j = 0; j < net->sizes[1 - direction]; ++j) {
        if (!(net->poles[net->index(direction, i, j)].w > least_weight_))
          places.push_back(basis.knots[i + basis.order / 2]);
      }
    }
    if (!places.empty()) return places;
    axis.adopt(std::move(basis));
    current_ = std::move(*net);
    return {};
  }

  const Surface& surface_;
  Vec origin_;
  std::array<Axis, 2> axes_;
  ControlNet original_;
  ControlNet current_ = {};
  /// As a weight nears zero its pole flies off, so none may fall far below the lightest that there was.
  double least_weight_ = surface_.rational() ? 0.1 * std::ranges::min(surface_.data().weights) : 0;
};

}  // namespace

std::optional<Surface::Data> with_fewer_knots(const Surface& surface,
                                              const std::array<std::vector<double>, 2>& kept, double limit) {
  // In units of the limit. Cheap knots go first, so that dear ones do not spend the limit before them. A
  // surface moves far less than its poles do, the more so at high degrees.
  constexpr std::array kCosts = {0.3, 3.0, 100.0};
  constexpr int kMaxPasses = 256;  // Each settles a share of the knots, so degree 25 needs about a hundred.
  Search search(surface, kept);
  for (const double cost : kCosts) {
    for (int pass = 0; pass < kMaxPasses; ++pass) {
      const bool along_u = search.pass(0, cost * limit, limit);
      if (!search.pass(1, cost * limit, limit) && !along_u) break;
    }
  }
  return search.result();
}

}  // namespace reparam::detail
