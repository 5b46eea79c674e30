// Each target makes an input of the fuzzer's bytes, and aborts if the library breaks a promise about it.
#pragma once

#include <cstdio>
#include <cstdlib>
#include <string>

#include "reparam/options.hpp"

namespace reparam::fuzz {

void edit_step(const std::string& bytes);
void edit_iges(const std::string& bytes);
void edit_json(const std::string& bytes);
void check_brep(const std::string& bytes);
void read_table(const std::string& bytes);
void read_options(const std::string& bytes);
void make_curve(const std::string& bytes);
void heal_shape(const std::string& bytes);
void prove_gap(const std::string& bytes);
void make_loft(const std::string& bytes);
void join_chain(const std::string& bytes);

/// A small budget keeps the runs short.
inline constexpr Options kOptions = {.tolerance = 1e-2, .max_pieces = 100};

/// What a target's own measurement in doubles may be off by, on geometry of some tens of millimetres.
inline constexpr double kRoundoff = 1e-10;

inline void require(bool holds, const char* promise) {
  if (holds) return;
  std::fprintf(stderr, "Broken promise: %s\n", promise);
  std::abort();
}

/// It fails for a NaN too.
inline void require_within(double found, double bound, const char* promise) {
  if (found <= bound) return;
  std::fprintf(stderr, "%.17g exceeds %.17g\n", found, bound);
  require(false, promise);
}

/// False if the library refuses the input.
template <class Action>
bool accepted(const Action& action) {
  try {
    action();
    return true;
  } catch (const Error&) {
    return false;
  }
}

}  // namespace reparam::fuzz
