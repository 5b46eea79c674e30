// Checks a result against the oracle.
#pragma once

#include <string>

#include "reparam/laws.hpp"
#include "reparam/options.hpp"
#include "reparam/result.hpp"

namespace support {

/// The largest |result(map(t)) - input(t)| at samples of both curves.
double measured_deviation(const reparam::Curve& input, const reparam::Result& result, int per_span = 16);

/// The largest distance from those samples of the input to the nearest point of the result thereabouts.
double normal_deviation(const reparam::Curve& input, const reparam::Result& result);

/// The largest |result(s) - input(law(s))| at samples, for a law of the parameter.
double measured_law_deviation(const reparam::Curve& input, const reparam::Law& law,
                              const reparam::Curve& result);

/// A line for each claim of the certificate that the oracle refutes. Empty if all hold.
std::string false_claims(const reparam::Curve& input, const reparam::Result& result, double tolerance);

}  // namespace support
