// The fuzzer's bytes as choices. Each takes one byte, so that a mutation changes one thing.
#pragma once

#include <fuzzer/FuzzedDataProvider.h>

#include <cmath>
#include <string>

namespace reparam::fuzz {

/// Once the bytes run out, each choice is its first.
class Choices : public FuzzedDataProvider {
 public:
  explicit Choices(const std::string& bytes)
      : FuzzedDataProvider(reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size()) {}

  int whole(int low, int high) { return ConsumeIntegralInRange(low, high); }
  bool one_in(int count) { return whole(1, count) == count; }

  /// In 256 steps, so that values often coincide. It stops a step short of `high`, and can hit the middle.
  double between(double low, double high) { return std::lerp(low, high, whole(0, 255) / 256.0); }

  double power_of_ten(int low, int high) { return std::pow(10.0, whole(low, high)); }

  /// Zero half of the time. Otherwise of either sign, and of any order from roundoff up to `largest`, so that
  /// it falls on both sides of each threshold in between.
  double flaw(double largest) {
    if (!one_in(2)) return 0;
    const double size = largest * power_of_ten(-10, 0);
    return size * between(-1, 1);
  }
};

}  // namespace reparam::fuzz
