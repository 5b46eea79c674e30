// What the refits do to curvature, and what they report of it.
#include <random>

#include "reparam/reparametrize.hpp"
#include "support/checks.hpp"

namespace reparam {
namespace {

using namespace support;
using oracle::Real;
using oracle::Vector;

Curve fair_case(const std::string& name) {
  for (const Case& known : cases("harm/fair_cases")) {
    if (known.name == name) return known.curve;
  }
  throw std::out_of_range(name);
}

/// From the oracle's tangents at t and a little further along the same span.
Vector curvature(const oracle::Spline& spline, Real t) {
  const auto next = std::upper_bound(spline.breaks().begin(), spline.breaks().end() - 1, t);
  const Real width = *next - next[-1];
  const Real step = (t < *next - width / 2 ? 1e-7L : -1e-7L) * width;
  const Vector here = spline.velocity(t);
  const Vector there = spline.velocity(t + step);
  Vector bend{};
  for (int k = 0; k < 3; ++k)
    bend[k] = (there[k] / oracle::norm(there) - here[k] / oracle::norm(here)) / (step * oracle::norm(here));
  return bend;
}

/// The signed curvature of a curve in z = 0, from end to end.
std::vector<double> comb_of(const Curve& curve) {
  const oracle::Spline spline(curve);
  std::vector<double> comb;
  for (const double t : spline.samples(24)) {
    const Vector way = spline.velocity(t);
    const Vector bend = curvature(spline, t);
    comb.push_back(static_cast<double>((way[0] * bend[1] - way[1] * bend[0]) / oracle::norm(way)));
  }
  return comb;
}

double total_variation(const std::vector<double>& comb) {
  double sum = 0;
  for (std::size_t i = 1; i < comb.size(); ++i) sum += std::abs(comb[i] - comb[i - 1]);
  return sum;
}

/// The largest fall of a comb on the way up to its top, from either end.
double largest_ripple(const std::vector<double>& comb) {
  const auto top = std::ranges::max_element(comb);
  double ripple = 0;
  for (auto tooth = comb.begin(); tooth != comb.end(); ++tooth) {
    const double outer =
        tooth <= top ? *std::max_element(comb.begin(), tooth + 1) : *std::max_element(tooth, comb.end());
    ripple = std::max(ripple, outer - *tooth);
  }
  return ripple;
}

/// As shares of the input's largest curvature, but for the tangent's in degrees.
Fairness measured(const Curve& input, const Result& result) {
  const oracle::Spline before(input);
  const oracle::Spline after(result.curve);
  Real largest = 0;
  Real turn = 0;
  std::vector<Real> errors;
  for (const double t : before.samples(96)) {
    const double s = result.certificate.map.forward(t);
    largest = oracle::worse(largest, oracle::norm(curvature(before, t)));
    turn = oracle::worse(turn, oracle::angle(before.velocity(t), after.velocity(s)));
    errors.push_back(oracle::distance(curvature(before, t), curvature(after, s)));
  }
  const Real ends =
      oracle::worse(oracle::distance(curvature(before, before.start()), curvature(after, after.start())),
                    oracle::distance(curvature(before, before.end()), curvature(after, after.end())));
  return {static_cast<double>(turn * 180 / kPi), static_cast<double>(std::ranges::max(errors) / largest),
          static_cast<double>(ends / largest)};
}

Result improved(const Curve& input, const Options& options = {}) {
  Result result = by_arc_length(input, options);
  EXPECT_EQ(result.certificate.status, Status::kImproved) << result.certificate.reason;
  EXPECT_EQ(false_claims(input, result, options.tolerance), "");
  EXPECT_EQ(by_arc_length(result.curve, options).certificate.status, Status::kUnchanged);
  return result;
}

/// A small C2 cubic in space, on which the shape tolerance alone leaves the curvature free.
Curve small_wavy_curve(std::mt19937& random) {
  const auto noise = [&] { return 0.03 * static_cast<double>(random()) / std::mt19937::max(); };
  Curve::Data data = {3, 3, {0, 0, 0, 0, 1, 2, 3, 4, 5, 5, 5, 5}};
  for (int i = 0; i < 8; ++i) data.poles.push_back({0.1 * i + noise(), noise(), noise()});
  return Curve(std::move(data));
}

TEST(Fairness, EndsKeepTheirCurvature) {
  for (const std::string name : {"g2_blend", "quarter_circle_r0.2", "ellipse", "line_arc_line"}) {
    for (const Options& options : {Options{}, Options{.tolerance = 7e-8}, Options{.max_degree = 3}}) {
      const Result result = improved(fair_case(name), options);
      EXPECT_LT(measured(fair_case(name), result).end_curvature_error, 1e-5) << name;
      EXPECT_LT(result.certificate.fairness.end_curvature_error, 1e-8) << name;
    }
  }
}

TEST(Fairness, CurvatureStaysWithinItsToleranceAndIsReported) {
  std::mt19937 random(13);
  double plain = 0;
  for (int k = 0; k < 8; ++k) {
    const Curve input = small_wavy_curve(random);
    for (const double tolerance : {0.05, 0.01}) {
      const Result result = improved(input, {.curvature_tolerance = tolerance});
      const Fairness truth = measured(input, result);
      const Fairness& told = result.certificate.fairness;
      EXPECT_FALSE(told.proven);
      EXPECT_LE(told.curvature_error, tolerance);
      // The report has fewer samples.
      EXPECT_NEAR(told.curvature_error, truth.curvature_error, 0.2 * tolerance);
      EXPECT_NEAR(told.tangent_error, truth.tangent_error, 0.3 * truth.tangent_error);
    }
    plain =
        std::max(plain, measured(input, improved(input, {.curvature_tolerance = INFINITY})).curvature_error);
  }
  EXPECT_GT(plain, 0.1);
}

TEST(Fairness, ALineBesideAnArcDoesNotRing) {
  for (const auto& [name, radius] : {std::pair{"line_arc_line", 10.0}, {"line_arc_line_small", 1.0}}) {
    for (const Options& options : {Options{}, Options{.tolerance = 7e-8}, Options{.max_degree = 3},
                                   Options{.continuity = 4, .domain = Domain::kUnit}}) {
      const Curve curve = improved(fair_case(name), options).curve;
      const std::vector<double> comb = comb_of(curve);
      EXPECT_EQ(largest_multiplicity(curve), 1);
      EXPECT_GT(radius * std::ranges::min(comb), -0.005);
      EXPECT_LT(radius * std::ranges::max(comb), 1.015);
      EXPECT_LT(radius * largest_ripple(comb), 0.02);
    }
  }
}

TEST(Fairness, AFlatKinkBecomesOneBumpAsLowAsTheToleranceAllows) {
  const double turn = std::atan(0.5 / 70);
  for (const double tolerance : {1e-3, 1e-4, 7e-8}) {
    const Result result = improved(fair_case("flat_kink"), {.tolerance = tolerance});
    const std::vector<double> comb = comb_of(result.curve);
    const double peak = std::ranges::max(comb);
    EXPECT_EQ(largest_multiplicity(result.curve), 1);
    // A fillet that uses the whole tolerance has an eighth.
    EXPECT_LT(peak, turn * turn / tolerance / (tolerance > 1e-4 ? 5 : 10));
    EXPECT_LT(total_variation(comb), 2.01 * peak);
    EXPECT_TRUE(says(result.certificate.note, "a kink of 0.41 degrees"));
  }
}

TEST(Fairness, KnotsThatAllButCoincideCountAsOneJump) {
  const Curve input({2,
                     3,
                     {0, 0, 0, 0, 1, 1, 1 + 1e-6, 2, 2, 2, 2},
                     {{0, 0}, {300, 0}, {600, 0}, {900, 0}, {1500, 0}, {2000, 500}, {2000, 1100}}});
  const Result result = improved(input);
  EXPECT_LT(result.curve.poles().size(), 30);
  EXPECT_GT(std::ranges::min(comb_of(result.curve)), -0.01 * std::ranges::max(comb_of(input)));
}

TEST(Fairness, SymmetricCurvesStaySymmetric) {
  using Mirror = std::function<Point(const Point&)>;
  const Mirror in_plane = [](const Point& p) { return Point{-p[0], p[1], p[2]}; };
  const Mirror in_line = [](const Point& p) { return Point{-p[0], p[1], -p[2]}; };
  const Mirror in_point = [](const Point& p) { return Point{-p[0], -p[1], -p[2]}; };
  const std::vector<Point> half = {{-30, 4, 1}, {-26, 15, 3}, {-11, 17, -4}, {-6, 3, 2}};
  const std::vector<std::pair<int, std::vector<double>>> forms = {
      {3, {0, 0, 0, 0, 1, 2, 3, 4, 5, 5, 5, 5}},  // One smooth segment,
      {2, {0, 0, 0, 1, 2, 3, 4, 5, 6, 6, 6}},     // jumps of curvature, with one in the middle,
      {2, {0, 0, 0, 1, 1, 2, 3, 3, 4, 4, 4}}};    // and corners.
  for (const Mirror& mirror : {in_plane, in_line, in_point}) {
    for (const auto& [degree, knots] : forms) {
      std::vector<Point> poles = half;
      for (auto pole = half.rbegin(); pole != half.rend(); ++pole) poles.push_back(mirror(*pole));
      // The extra knots leave the shape symmetric, but neither its knots nor its poles.
      const Curve curve = improved(refined(Curve({3, degree, knots, poles}), {0.3, 1.45})).curve;
      const double length = curve.domain().upper;
      const auto asymmetry = [&](double s) { return apart(mirror(curve.point(s)), curve.point(length - s)); };
      EXPECT_LT(largest(curve.domain(), 200, asymmetry), 1e-7) << degree;
    }
  }
}

TEST(Fairness, AMissIsReported) {
  std::mt19937 random(13);
  const Curve input = small_wavy_curve(random);
  const Result result =
      by_arc_length(input, {.tolerance = 1e-3, .max_pieces = 8, .curvature_tolerance = 1e-3});
  EXPECT_EQ(result.certificate.status, Status::kPartial);
  EXPECT_TRUE(says(result.certificate.reason, "the curvature changed by up to"));
  EXPECT_GT(measured(input, result).curvature_error, 1e-3);
  EXPECT_EQ(false_claims(input, result, 1e-3), "");
}

TEST(Fairness, ALocalMethodTellsWhatItDidToACircle) {
  const Curve quarter = cases("harm/quarter").front().curve;
  const Result result = improved(quarter, {.method = Method::kSchoenberg});
  const double truth = measured(quarter, result).curvature_error;
  EXPECT_GT(truth, 0.05);
  EXPECT_NEAR(result.certificate.fairness.curvature_error, truth, 0.2 * truth);
  EXPECT_TRUE(says(result.certificate.note, "the curvature changed by up to"));
  EXPECT_LT(measured(quarter, improved(quarter)).curvature_error, 0.01);
}

TEST(Fairness, OnlyAnUnchangedCurveHasProvenFigures) {
  const Fairness exact = improved(fair_case("g2_blend"), {.method = Method::kMoebiusC1}).certificate.fairness;
  EXPECT_FALSE(exact.proven);
  EXPECT_LT(exact.curvature_error, 1e-6);
  const Fairness kept = by_arc_length(polyline({{0, 0}, {1, 1}})).certificate.fairness;
  EXPECT_TRUE(kept.proven);
  EXPECT_EQ(kept.curvature_error, 0);
}

TEST(Fairness, TheToleranceIsANumberOrNone) {
  Options options;
  ASSERT_TRUE(set_option(options, "curvature-tolerance", "None"));
  EXPECT_EQ(options.curvature_tolerance, INFINITY);
  ASSERT_TRUE(set_option(options, "curvature-tolerance", "0.2"));
  EXPECT_EQ(options.curvature_tolerance, 0.2);
  for (const double bad : {0.0, -1.0, double{NAN}})
    EXPECT_TRUE(refuses([&] { validate({.curvature_tolerance = bad}); }, "curvature tolerance"));
}

TEST(Fairness, KnotsForSweepsChangeNeitherShapeNorParameterAndKeptJumpsAreTold) {
  const Curve input(
      {3, 2, {0, 0, 0, 1, 2, 3, 3, 3}, {{0, 0, 0}, {9, 0, 0}, {12, 9, 0}, {20, 9, 8}, {30, 2, 8}}});
  const Curve plain = improved(input, {.continuity = 3}).curve;
  const Curve path = improved(input, {.continuity = 3, .sweep_path = true}).curve;
  EXPECT_EQ(largest_multiplicity(path), path.degree() - 1);
  EXPECT_LT(largest(plain.domain(), 500, [&](double s) { return apart(plain.point(s), path.point(s)); }),
            1e-12);
  const Result jumping = improved(input, {.sweep_path = true});
  EXPECT_EQ(largest_multiplicity(jumping.curve), jumping.curve.degree() - 1);
  EXPECT_TRUE(says(jumping.certificate.note, "stays C1 where its curvature jumps"));
}

}  // namespace
}  // namespace reparam
