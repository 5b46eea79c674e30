// Gives a Bézier curve even speed, so that equal steps of its parameter are equal steps along it.
#include <cmath>
#include <iostream>
#include <reparam/reparametrize.hpp>

namespace {

/// Prints the speed at some parameters, as a share of the mean.
void print_speeds(const char* title, const reparam::Curve& curve, double length) {
  constexpr int kSteps = 8;
  const reparam::Interval domain = curve.domain();
  std::cout << title;
  for (int k = 0; k <= kSteps; ++k) {
    const auto [x, y, z] = curve.derivative(domain.lower + domain.width() * k / kSteps);
    std::cout << ' ' << std::hypot(x, y, z) * domain.width() / length;
  }
  std::cout << '\n';
}

}  // namespace

int main() try {
  const reparam::Curve hook({.dimension = 2,
                             .degree = 3,
                             .knots = {0, 0, 0, 0, 1, 1, 1, 1},
                             .poles = {{0, 0}, {1, 2}, {6, 16}, {40, 4}}});
  const auto [even, certificate] = reparam::by_arc_length(hook, {.tolerance = 1e-4, .speed_tolerance = 0.01});

  print_speeds("before:", hook, certificate.length.value);
  print_speeds("after:", even, certificate.length.value);
  std::cout << even.poles().size() << " poles; it moved at most " << certificate.deviation << '\n';
  // A missed target is no exception: the status and the reason tell of it.
  if (certificate.status != reparam::Status::kImproved) std::cerr << certificate.reason << '\n';
  return certificate.status == reparam::Status::kImproved ? 0 : 1;
} catch (const reparam::Error& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
