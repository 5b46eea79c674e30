// The value type, and the Bernstein arithmetic under it.
#include "algebra/bernstein.hpp"
#include "support/checks.hpp"
#include "support/random_curves.hpp"

namespace reparam {
namespace {

using namespace support;

TEST(Curve, NamesWhatIsWrongWithItsData) {
  const Curve::Data good = bezier({{0, 0, 0}, {1, 1, 0}, {2, 0, 0}}, {1, 2, 1}).data();
  const auto broken = [&](const std::function<void(Curve::Data&)>& spoil) {
    Curve::Data data = good;
    spoil(data);
    return error_of([&] { Curve{data}; });
  };
  EXPECT_TRUE(says(broken([](auto& d) { d.poles[1][0] = NAN; }), "pole 2 is not finite"));
  EXPECT_TRUE(says(broken([](auto& d) { d.knots[4] = INFINITY; }), "knot 5 is not finite"));
  EXPECT_TRUE(says(broken([](auto& d) { d.knots[3] = 2; }), "the knots decrease: knot 5"));
  EXPECT_TRUE(says(broken([](auto& d) { d.knots.pop_back(); }), "need 6 knots, but there are 5"));
  EXPECT_TRUE(says(broken([](auto& d) { d.weights.pop_back(); }), "2 weights for 3 poles"));
  EXPECT_TRUE(says(broken([](auto& d) { d.weights[1] = 0; }), "weight 2 is 0"));
  EXPECT_TRUE(says(broken([](auto& d) { d.weights[1] = -1; }), "reparam standardize"));
  EXPECT_TRUE(says(broken([](auto& d) { d.degree = 26; }), "the degree is 26"));
  EXPECT_TRUE(says(broken([](auto& d) { d.knots.assign(6, 1.0); }), "the domain is empty"));
  EXPECT_TRUE(says(broken([](auto& d) { d.poles[0][2] = 1; }), "more than 2 coordinates"));
}

TEST(Curve, EvaluatesAndSegmentsLikeTheOracle) {
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    const RandomCurve random(seed);
    const Interval domain = random.curve.domain();
    const Interval part = {domain.lower + 0.21 * domain.width(), domain.lower + 0.83 * domain.width()};
    const Curve segment = random.curve.segment(part);
    const oracle::Spline truth(random.curve);
    EXPECT_EQ(segment.domain(), part);
    for (const Curve* curve : {&random.curve, &segment}) {
      const auto error = [&](double t) {
        const Point point = curve->point(t);
        return static_cast<double>(oracle::distance({point[0], point[1], point[2]}, truth.point(t)));
      };
      EXPECT_LT(largest(part, 7, error), 1e-11 * random.scale) << seed;
    }
  }
}

TEST(Curve, KnowsThatItIsPeriodicAndSegmentsAcrossTheSeam) {
  const Curve ring = hard_curve("unclamped_ring");
  ASSERT_TRUE(ring.periodic());
  EXPECT_EQ(ring.distinct_poles(), ring.poles().size() - 3);
  EXPECT_FALSE(hard_curve("circle").periodic());
  const Interval domain = ring.domain();
  const Curve across =
      ring.segment({domain.upper - 0.2 * domain.width(), domain.upper + 0.3 * domain.width()});
  EXPECT_LT(apart(across.point(domain.upper + 0.1 * domain.width()),
                  ring.point(domain.lower + 0.1 * domain.width())),
            1e-12);
}

TEST(Bernstein, ArithmeticMatchesValues) {
  using detail::Polynomial;
  const Polynomial a = {1, -2, 0.5, 3};
  const Polynomial f = {0, 0.2, 1};
  const Polynomial g = {1, 0.8, 0};
  Polynomial tail = a;
  const Polynomial head = split_off_head(tail, {0.25, 0.75});
  for (const double u : {0.0, 0.3, 0.9}) {
    EXPECT_NEAR(evaluate(product(a, f), u), evaluate(a, u) * evaluate(f, u), 1e-14);
    EXPECT_NEAR(evaluate(composition(a, f, g), u), evaluate(a, evaluate(f, u)), 1e-14);
    EXPECT_NEAR(evaluate(elevated(a, 7), u), evaluate(a, u), 1e-14);
    EXPECT_NEAR(evaluate(head, u), evaluate(a, u / 4), 1e-14);
    EXPECT_NEAR(evaluate(tail, u), evaluate(a, 0.25 + 0.75 * u), 1e-14);
    EXPECT_NEAR(evaluate(derivative(f), u), 0.4 + 1.2 * u, 1e-14);
  }
  EXPECT_EQ(hull(a), (Interval{-2, 3}));
}

}  // namespace
}  // namespace reparam
