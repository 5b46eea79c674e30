#include "algebra/lanes.hpp"

#include "reparam/reparametrize.hpp"
#include "support/checks.hpp"

namespace reparam {
namespace {

TEST(VectorPath, GivesTheBitsOfThePlainOne) {
  for (const support::Case& hard : support::cases("hard_curves")) {
    for (int degree = 3; degree <= 9; ++degree) {
      const Result fast = by_arc_length(hard.curve, {.max_degree = degree});
      detail::plain_path_only = true;
      const Result plain = by_arc_length(hard.curve, {.max_degree = degree});
      detail::plain_path_only = false;
      EXPECT_TRUE(fast.curve == plain.curve) << hard.name << " up to degree " << degree;
    }
  }
}

}  // namespace
}  // namespace reparam
