#include "reparam/options.hpp"

#include "support/checks.hpp"

namespace reparam {
namespace {

TEST(SetOption, TakesTheCommandLinesWordsInAnySpelling) {
  Options options;
  EXPECT_TRUE(set_option(options, "Speed_Tolerance", " +1E-3\r"));
  EXPECT_TRUE(set_option(options, "METHOD", "Moebius_C1"));
  EXPECT_TRUE(set_option(options, "MaxDegree", "5"));
  EXPECT_TRUE(set_option(options, "domain", "keep"));
  EXPECT_TRUE(set_option(options, "simplify", "True"));
  EXPECT_FALSE(set_option(options, "colour", "red"));
  EXPECT_EQ(options.speed_tolerance, 1e-3);
  EXPECT_EQ(options.method, Method::kMoebiusC1);
  EXPECT_EQ(options.max_degree, 5);
  EXPECT_EQ(options.domain, Domain::kKeep);
  EXPECT_TRUE(options.simplify);
}

TEST(SetOption, NamesAValueOfTheWrongKind) {
  for (const auto& setting : std::vector<std::array<const char*, 2>>{{"tolerance", "0,001"},
                                                                     {"tolerance", ""},
                                                                     {"max-degree", "2.5"},
                                                                     {"max-pieces", "-1"},
                                                                     {"method", "best"}}) {
    Options options;
    EXPECT_TRUE(support::refuses([&] { std::ignore = set_option(options, setting[0], setting[1]); },
                                 std::string(setting[0]) + " is \"" + setting[1] + "\""));
  }
}

}  // namespace
}  // namespace reparam
