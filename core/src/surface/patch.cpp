#include "surface/patch.hpp"

#include "surface/net.hpp"

namespace reparam::detail {
namespace {

/// To the basis without binomials, in which a product is a convolution, or back.
Patch rescaled(Patch patch, bool back) {
  const double* choose_u = binomials(patch.degree(0));
  const double* choose_v = binomials(patch.degree(1));
  for (int i = 0; i <= patch.degree(0); ++i) {
    for (int j = 0; j <= patch.degree(1); ++j) {
      const double factor = choose_u[i] * choose_v[j];
      patch(i, j) = (back ? 1 / factor : factor) * patch(i, j);
    }
  }
  return patch;
}

Patch elevated(Patch patch, std::array<int, 2> degrees) {
  for (const int direction : {0, 1}) {
    if (patch.degree(direction) == degrees[direction]) continue;
    Patch higher({degrees[0], direction == 0 ? patch.degree(1) : degrees[1]});
    for (int j = 0; j <= patch.degree(1 - direction); ++j)
      higher.set_row(direction, j, elevated(patch.row(direction, j), degrees[direction]));
    patch = std::move(higher);
  }
  return patch;
}

Patch polynomial_difference(const Patch& a, const Patch& b) {
  const std::array degrees = {std::max(a.degree(0), b.degree(0)), std::max(a.degree(1), b.degree(1))};
  Patch result = elevated(a, degrees);
  const Patch other = elevated(b, degrees);
  for (std::size_t k = 0; k < result.values().size(); ++k) {
    result.values()[k] -= other.values()[k];
    result.values()[k].w = 1;
  }
  return result;
}

}  // namespace

Patch control_patch(const Surface& surface, std::array<std::size_t, 2> spans, const Vec& origin) {
  const Surface::Data& net = surface.data();
  const auto [p, q] = net.degrees;
  Patch patch(net.degrees);
  const auto weight = [&](std::size_t index) { return surface.rational() ? net.weights[index] : 1; };
  double heaviest = 0;
  for (int i = 0; i <= p; ++i) {
    for (int j = 0; j <= q; ++j) {
      const std::size_t index =
          pole_index(net, 0, spans[0] - net.degrees[0] + i, spans[1] - net.degrees[1] + j);
      patch(i, j) = homogeneous(to_vec(net.poles[index]) - origin, weight(index));
      heaviest = std::max(heaviest, weight(index));
    }
  }
  const double scale = unit_scale(heaviest);
  for (Vec& value : patch.values()) value = scale * value;
  return patch;
}

void to_bezier_form(Patch& patch, const Surface& surface, int direction, std::size_t span, Interval whole,
                    Interval part) {
  const int p = patch.degree(direction);
  std::array<double, std::size_t{2} * Curve::kMaxDegree> knots{};
  for (int j = 0; j <= patch.degree(1 - direction); ++j) {
    std::copy_n(&surface.data().knots[direction][span - p + 1], 2 * p, knots.begin());
    Bezier row = patch.row(direction, j);
    clamp_start(p, knots.data(), row.begin(), knots[p - 1]);
    clamp_end(p, knots.data(), row.begin(), knots[p]);
    patch.set_row(direction, j, restricted(row.view(), whole, part));
  }
}

void extrapolate(Patch& patch, int direction, double widths) {
  const Split at = widths > 0 ? Split{1 + widths, -widths} : Split{widths, 1 - widths};
  for (int j = 0; j <= patch.degree(1 - direction); ++j) {
    Bezier tail = patch.row(direction, j);
    const Bezier head = split_off_head(tail, at);
    patch.set_row(direction, j, widths > 0 ? tail : head);
  }
}

Patch split_off_half(Patch& patch, int direction) {
  Patch head = patch;
  for (int j = 0; j <= patch.degree(1 - direction); ++j) {
    Bezier row = patch.row(direction, j);
    head.set_row(direction, j, split_off_head(row, kMiddle));
    patch.set_row(direction, j, row);
  }
  return head;
}

// A / v - B / w = (A w - B v) / (v w)
Patch difference(const Patch& a, const Patch& b, bool rational) {
  if (!rational) return polynomial_difference(a, b);
  const Patch first = rescaled(a, false);
  const Patch second = rescaled(b, false);
  Patch result({a.degree(0) + b.degree(0), a.degree(1) + b.degree(1)});
  for (int i = 0; i <= a.degree(0); ++i) {
    for (int j = 0; j <= a.degree(1); ++j) {
      const Vec one = first(i, j);
      for (int k = 0; k <= b.degree(0); ++k) {
        for (int l = 0; l <= b.degree(1); ++l) {
          const Vec& other = second(k, l);
          result(i + k, j + l) += other.w * one - one.w * Vec{other.x, other.y, other.z, 0};
        }
      }
    }
  }
  return rescaled(std::move(result), true);
}

double radius(const Patch& patch) {
  double largest = 0;
  for (int i = 0; i <= patch.degree(0); ++i) largest = weaker(largest, radius(patch.row(1, i)));
  return largest;
}

// For S = A / w the derivative is (A' - S w') / w, and |S| is at most the radius.
double top_speed(const Patch& patch, int direction) {
  const double reach = radius(patch);
  double steepest = 0;
  for (int j = 0; j <= patch.degree(1 - direction); ++j) {
    for (const Vec& slope : derivative(patch.row(direction, j)))
      steepest = weaker(steepest, norm(slope) + reach * std::abs(slope.w));
  }
  return steepest / std::ranges::min(patch.values(), {}, &Vec::w).w;
}

}  // namespace reparam::detail
