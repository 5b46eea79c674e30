#include "support/promises.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "support/oracle.hpp"

namespace support {
namespace {

/// What the oracle's own quadrature may be off by, relative to a length.
constexpr double kOracleError = 2e-12;

std::vector<double> places(const oracle::Spline& input, const oracle::Spline& output,
                           const reparam::ParameterMap& map, int per_span) {
  std::vector<double> all = input.samples(per_span);
  for (const double s : output.samples(per_span)) all.push_back(map.inverse(s));
  std::ranges::sort(all);
  return all;
}

}  // namespace

double measured_deviation(const reparam::Curve& input, const reparam::Result& result, int per_span) {
  const oracle::Spline before(input);
  const oracle::Spline after(result.curve);
  oracle::Real worst = 0;
  for (const double t : places(before, after, result.certificate.map, per_span)) {
    worst = oracle::worse(worst,
                          oracle::distance(before.point(t), after.point(result.certificate.map.forward(t))));
  }
  return static_cast<double>(worst);
}

double normal_deviation(const reparam::Curve& input, const reparam::Result& result) {
  constexpr int kNewtonSteps = 3;
  const oracle::Spline before(input);
  const oracle::Spline after(result.curve);
  oracle::Real worst = 0;
  for (const double t : places(before, after, result.certificate.map, 16)) {
    const oracle::Vector point = before.point(t);
    oracle::Real s = result.certificate.map.forward(t);
    for (int step = 0; step < kNewtonSteps; ++step) {
      const oracle::Vector at = after.point(s);
      const oracle::Vector along = after.velocity(s);
      oracle::Real ahead = 0;
      for (int k = 0; k < 3; ++k) ahead += (point[k] - at[k]) * along[k];
      s = std::clamp(s + ahead / std::pow(oracle::norm(along), 2), after.start(), after.end());
    }
    worst = oracle::worse(worst, oracle::distance(point, after.point(s)));
  }
  return static_cast<double>(worst);
}

double measured_law_deviation(const reparam::Curve& input, const reparam::Law& law,
                              const reparam::Curve& result) {
  const oracle::Spline before(input);
  const oracle::Spline function(law.function);
  const oracle::Spline after(result);
  const oracle::Real first = function.point(function.start())[0];
  const oracle::Real last = function.point(function.end())[0];
  oracle::Real worst = 0;
  for (const double s : after.samples(7)) {
    const oracle::Real value = function.point(s)[0];
    const oracle::Real share = (value - std::min(first, last)) / std::abs(last - first);
    const oracle::Real t = law.stretch ? before.start() + share * (before.end() - before.start()) : value;
    worst = oracle::worse(
        worst, oracle::distance(before.point(std::clamp(t, before.start(), before.end())), after.point(s)));
  }
  return static_cast<double>(worst);
}

std::string false_claims(const reparam::Curve& input, const reparam::Result& result, double tolerance) {
  const reparam::Certificate& certificate = result.certificate;
  const oracle::Spline before(input);
  const oracle::Spline after(result.curve);
  std::string faults;
  const auto claim = [&](bool holds, const char* what, oracle::Real claimed, oracle::Real found) {
    if (!holds)
      faults += fmt::format("{}: {} is claimed, {} is found\n", what, static_cast<double>(claimed),
                            static_cast<double>(found));
  };
  const double deviation = measured_deviation(input, result, 7);
  claim(deviation <= certificate.deviation, "deviation", certificate.deviation, deviation);
  claim(certificate.deviation <= tolerance, "tolerance", tolerance, certificate.deviation);

  const oracle::Real length = before.length();
  claim(std::abs(length - certificate.length.value) <= certificate.length.error + kOracleError * length,
        "length", certificate.length.value, length);
  if (length > 0) {
    const auto [slowest, fastest] = after.speed_range(9);
    claim(slowest * (1 + kOracleError) >= certificate.speed.lower, "least speed", certificate.speed.lower,
          slowest);
    claim(fastest * (1 - kOracleError) <= certificate.speed.upper, "top speed", certificate.speed.upper,
          fastest);
  }

  const reparam::ParameterMap& map = certificate.map;
  claim(map.domain() == input.domain(), "the map's domain", input.domain().upper, map.domain().upper);
  claim(map.range() == result.curve.domain(), "the map's range", result.curve.domain().upper,
        map.range().upper);
  const double noise = 1e-15 * (std::abs(map.range().lower) + std::abs(map.range().upper));
  double reached = map.range().lower;
  for (const double t : places(before, after, map, 3)) {
    claim(map.forward(t) >= reached - noise, "a rising map", reached, map.forward(t));
    reached = map.forward(t);
  }
  claim(certificate.changed() || result.curve == input, "an untouched curve", 1, 0);
  const bool missed =
      certificate.status == reparam::Status::kPartial || certificate.status == reparam::Status::kSkipped;
  claim(missed != certificate.reason.empty(), "a reason for a miss", missed ? 1 : 0, missed ? 0 : 1);
  return faults;
}

}  // namespace support
