// A real number with at least 64 bits of mantissa and 15 of exponent, on every system. A short computation in
// it neither overflows nor underflows on doubles, and is off by one rounding when it comes back to double.
//
// A long double is that on x86-64 and on Linux for ARM, but only a double for MSVC and on Apple's ARM. On
// Windows even GCC's cannot be relied on: the processor rounds it to 53 bits in any thread that MinGW's
// runtime did not start, such as Python's. There Boost does the same arithmetic in software.
// REPARAM_NARROW_LONG_DOUBLE asks for that on any system.
#pragma once

#include <cfloat>
#include <cmath>

#if (LDBL_MANT_DIG == 64 || LDBL_MANT_DIG == 113) && !defined(_WIN32) && !defined(REPARAM_NARROW_LONG_DOUBLE)
#define REPARAM_WIDE_LONG_DOUBLE
#else
#include <boost/multiprecision/cpp_bin_float.hpp>
#endif

namespace reparam::detail {

#ifdef REPARAM_WIDE_LONG_DOUBLE
using Extended = long double;
#else
using Extended = boost::multiprecision::cpp_bin_float_double_extended;
#endif

inline Extended square_root(const Extended& value) {
  using std::sqrt;
  return sqrt(value);
}

}  // namespace reparam::detail
