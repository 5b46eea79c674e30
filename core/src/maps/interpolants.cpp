#include "maps/interpolants.hpp"

#include "algebra/roots.hpp"

namespace reparam::detail {
namespace {

std::array<Piece, 2> halves(Interval s, Interval t, double u, double value) {
  const double place = std::lerp(s.lower, s.upper, u);
  const double level = std::lerp(t.lower, t.upper, value);
  return {Piece{{s.lower, place}, {t.lower, level}}, Piece{{place, s.upper}, {level, t.upper}}};
}

/// The weight at which the errors at two places are equal and opposite: the positive root of a quadratic.
double levelling_weight(double u0, double u1, double sum) {
  const double a = (2 - sum) * u0 * u1;
  const double b = (1 - sum) * ((1 - u0) * u1 + (1 - u1) * u0);
  const double c = -sum * (1 - u0) * (1 - u1);
  const double root = std::sqrt(b * b - 4 * a * c);
  return b > 0 ? -2 * c / (b + root) : (root - b) / (2 * a);
}

}  // namespace

std::array<Piece, 2> linear_rational(Interval s, Interval t, Rates rates) {
  const double last = std::sqrt(rates.start / rates.end);
  const double between = (rates.start + last * rates.end) / 2;
  std::array<Piece, 2> pieces = halves(s, t, 0.5, last / (1 + last));
  pieces[0].f[1] = between;
  pieces[1].f[1] = last / between;
  return pieces;
}

std::array<Piece, 2> shape_preserving_quadratic(Interval s, Interval t, Rates rates) {
  // The joint stays this share from either end. Nearer would fit better, on a needlessly short span.
  constexpr double kSliver = 0.05;
  // Of the mean slope, at the joint. Zero would make the composed curve stop there.
  constexpr double kLeastRate = 0.05;
  auto [start, end] = rates;
  const double u =
      (start - 1) * (end - 1) < 0 ? std::clamp((end - 1) / (end - start), kSliver, 1 - kSliver) : 0.5;
  if (const double excess = (u * start + (1 - u) * end) / (2 - kLeastRate); excess > 1) {
    start /= excess;
    end /= excess;
  }
  const double between = 2 - u * start - (1 - u) * end;
  std::array<Piece, 2> pieces = halves(s, t, u, u * (start + between) / 2);
  const std::array<double, 2> bends = {start / (start + between), between / (between + end)};
  for (std::size_t k = 0; k < 2; ++k) {
    pieces[k].f = {0, bends[k], 1};
    pieces[k].g = {1, 1 - bends[k], 0};
  }
  return pieces;
}

Remez remez(const std::function<double(double)>& wanted) {
  // A convex target takes about four. One that takes more than these is better split.
  constexpr int kMaxSteps = 12;
  constexpr int kGrid = 16;  // Samples that bracket the two extremes of the error; each costs an arc length.
  constexpr double kLevel = 1e-3;  // The two extremes agree to this share.
  std::array<double, kGrid + 1> values{};
  for (int i = 1; i <= kGrid; ++i) values[i] = wanted(1.0 * i / kGrid);
  std::array<double, 2> places = {0.25, 0.75};
  Remez best = {1, kInfinity, 0};
  for (int step = 1; step <= kMaxSteps; ++step) {
    const double weight = levelling_weight(
        places[0], places[1], std::clamp(wanted(places[0]) + wanted(places[1]), 1e-14, 2 - 1e-14));
    const auto moebius = [&](double u) { return weight * u / (1 - u + weight * u); };
    std::array<double, 2> peaks{};
    for (std::size_t k = 0; k < 2; ++k) {
      const double sign = k == 0 ? 1 : -1;
      int top = 1;
      const auto height = [&](int i) { return sign * (moebius(1.0 * i / kGrid) - values[i]); };
      for (int i = 2; i < kGrid; ++i) top = height(i) > height(top) ? i : top;
      const auto depth = [&](double u) { return sign * (wanted(u) - moebius(u)); };
      places[k] = std::clamp(minimum(depth, {(top - 1.0) / kGrid, (top + 1.0) / kGrid}, 12), 1e-6, 1 - 1e-6);
      peaks[k] = -depth(places[k]);
    }
    const double error = std::max(peaks[0], peaks[1]);
    if (!(error < best.error)) break;
    best = {weight, error, step};
    if (std::abs(peaks[0] - peaks[1]) <= kLevel * error + 1e-13) break;
  }
  return best;
}

}  // namespace reparam::detail
