// Four doubles at a time, in AVX2 registers where the processor has them. No multiplication is fused with an
// addition and no sum is reordered, so both paths give the same bits.
#pragma once

#include <cstring>

namespace reparam::detail {

inline constexpr int kLanes = 4;

/// Functions take these by reference only, since their calling convention depends on the instruction set.
using Lanes [[gnu::vector_size(kLanes * sizeof(double))]] = double;

inline void load(Lanes& lanes, const double* from) { std::memcpy(&lanes, from, sizeof lanes); }
inline void store(const Lanes& lanes, double* to) { std::memcpy(to, &lanes, sizeof lanes); }

/// For the tests, which compare the two paths.
inline thread_local bool plain_path_only = false;

#ifdef __x86_64__
template <class Kernel>
[[gnu::target("avx2"), gnu::flatten]] auto with_avx2(const Kernel& kernel) {
  return kernel();
}
#endif

/// Runs the kernel, compiled with all that it calls for the widest registers at hand.
template <class Kernel>
auto vectorized(const Kernel& kernel) {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx2") && !plain_path_only) return with_avx2(kernel);
#endif
  return kernel();
}

}  // namespace reparam::detail
