// What the methods that refit a curve have in common.
#pragma once

#include "driver/driver.hpp"
#include "fit/fitter.hpp"

namespace reparam::detail {

/// Rising parameters from one end of the range to the other, dense where the velocity changes quickly.
std::vector<double> seeds(const Subject& subject, Interval range);

/// Gives a clamped result the very end points of the input.
void keep_ends(const Curve& input, Curve::Data& result);

/// Nothing if roundoff has merged knots or spoilt a pole.
std::optional<Curve> valid_curve(Curve::Data data);

/// `Method::refine` for a fitter.
std::optional<std::string> refine_fit(Fitter& fitter, std::span<const Fault> faults, const Options& options);

}  // namespace reparam::detail
