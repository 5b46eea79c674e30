// Nearest points alone may jump or run backwards. So the pairs come from the coupling of two polygons with
// the least sum of squared distances, and are then moved to their foot points. Where many points share a
// nearest one, the loft would pinch; there the slope is bounded.
#include "match/closest_shares.hpp"

#include "algebra/roots.hpp"

namespace reparam::detail {
namespace {

/// For each point of the first polygon, the mean index of those of the second that it is coupled with.
std::vector<double> couple(const std::vector<Vec>& a, const std::vector<Vec>& b) {
  const std::size_t n = a.size();
  std::vector<double> costs(n * n, kInfinity);
  const auto cost = [&](std::size_t i, std::size_t j) {
    return i < n && j < n ? costs[i * n + j] : kInfinity;
  };  // An index of -1 wraps.
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t j = 0; j < n; ++j) {
      // A diagonal step counts twice, so that all couplings have the same total weight.
      const double here = dot(a[i] - b[j], a[i] - b[j]);
      costs[i * n + j] =
          i + j == 0
              ? 0
              : here + std::min({cost(i - 1, j), cost(i, j - 1), cost(i - 1, j - 1) + here * (1 - 1e-9)});
    }
  }
  std::vector<double> sums(n);
  std::vector<double> counts(n, 0);
  for (std::size_t i = n - 1, j = n - 1; i < n && j < n;) {
    sums[i] += static_cast<double>(j);
    ++counts[i];
    const double diagonal = cost(i - 1, j - 1) + dot(a[i] - b[j], a[i] - b[j]) * (1 - 1e-9);
    const bool both = diagonal <= std::min(cost(i - 1, j), cost(i, j - 1));
    const bool down = both || cost(i - 1, j) <= cost(i, j - 1);
    j -= both || !down ? 1 : 0;
    i -= down ? 1 : 0;
  }
  for (std::size_t i = 0; i < n; ++i) sums[i] /= counts[i];
  return sums;
}

double nearest_share(const Profile& profile, const Vec& point, Interval shares) {
  return minimum(
      [&](double share) { return norm(profile.point(profile.parameter(share - std::floor(share))) - point); },
      shares, 20);
}

}  // namespace

double closest_near(const Profile& profile, const Vec& point, double share) {
  const double found = nearest_share(profile, point, {share - 0.125, share + 0.125});
  return profile.parameter(found - std::floor(found));
}

std::vector<ParameterPair> closest_shares(const Profile& profile, Interval own, const Profile& neighbour,
                                          Interval other) {
  // Samples to a pair. They are averaged, which smooths the steps of the discrete coupling.
  constexpr int kThinning = 4;
  // The largest ratio of speeds. More follows closest points better, and pinches the loft more.
  constexpr double kSteepest = 4;
  // Some 48 pairs to a whole section. The coupling takes time with their square.
  const int steps = kThinning * std::max(4, static_cast<int>(std::ceil(48 * own.width())));
  std::vector<Vec> a;
  std::vector<Vec> b;
  for (int i = 0; i <= steps; ++i) {
    a.push_back(profile.point(profile.parameter(own.lower + own.width() * i / steps)));
    b.push_back(neighbour.point(neighbour.parameter(other.lower + other.width() * i / steps)));
  }
  std::vector<double> places = couple(a, b);
  const auto share_of = [&](double place) {
    return other.lower + other.width() * std::clamp(place / steps, 0.0, 1.0);
  };
  for (int i = 1; i < steps; ++i)
    places[i] =
        (nearest_share(neighbour, a[i], {share_of(places[i] - 2), share_of(places[i] + 2)}) - other.lower) /
        other.width() * steps;
  places.front() = 0;
  places.back() = steps;
  // Bounding the slope from either end moves the pairs opposite ways, so the mean of the two is taken.
  std::vector<double> ahead = places;
  std::vector<double> back = places;
  const auto reachable = [&](double place, int i) {
    return std::clamp(place, std::max(i / kSteepest, steps - (steps - i) * kSteepest),
                      std::min(i * kSteepest, steps - (steps - i) / kSteepest));
  };
  for (int i = 1; i < steps; ++i) {
    ahead[i] = std::clamp(reachable(ahead[i], i), ahead[i - 1] + 1 / kSteepest, ahead[i - 1] + kSteepest);
    const int k = steps - i;
    back[k] = std::clamp(reachable(back[k], k), back[k + 1] - kSteepest, back[k + 1] - 1 / kSteepest);
  }
  std::vector<ParameterPair> pairs;
  for (int i = kThinning; i < steps; i += kThinning) {
    double place = 0;
    for (int k = -2; k <= 2; ++k) place += binomials(4)[k + 2] * (ahead[i + k] + back[i + k]) / 32;
    pairs.push_back({own.lower + own.width() * i / steps, share_of(place)});
  }
  return pairs;
}

}  // namespace reparam::detail
