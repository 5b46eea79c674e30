// Takes the needless C0 knots out of a curve without refitting it, and proves the outcome.
#pragma once

#include "driver/driver.hpp"
#include "rows/c1_rows.hpp"

namespace reparam::detail {

struct C1Curve {
  Candidate candidate;
  double deviation;  ///< Proven.
  bool exact;        ///< Whether no jump was rounded off that is more than noise.
  bool degree_ran_out;
};

/// Nothing if no outcome is proven to lie within the limit. The request's tolerance is for the first attempt.
std::optional<C1Curve> with_c1_knots(const MeasuredCurve& input, C1Request request, double limit);

/// The last step of an exact method whose map is C1: it does that to the result, on the same parameter, and
/// brings the certificate up to date. Where knots stay, the note or the reason says so.
void lower_c0_knots(const MeasuredCurve& input, const Singularities& of_input, const Target& target,
                    Result& result);

}  // namespace reparam::detail
