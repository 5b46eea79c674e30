// What the methods that refit a curve have in common.
#pragma once

#include "driver/driver.hpp"
#include "fit/fitter.hpp"

namespace reparam::detail {

/// A segment between two corners, and what a fit by arc length has to keep there.
struct SmoothSegment {
  Interval t;
  double length;  ///< Without its folds.
  FitConstraints constraints;
};

/// How many derivatives a result keeps continuous at the seam.
int seam_continuity(const MeasuredCurve& input, const Singularities& singularities);

std::vector<SmoothSegment> smooth_segments(const MeasuredCurve& input, const Singularities& singularities,
                                           int seam_continuity);

inline constexpr int kClamped = -1;

/// A fit as the one candidate, coupled to the input by foot points; or none. It is made periodic with
/// `seam` continuous derivatives, unless that is kClamped.
std::vector<Candidate> refitted(const MeasuredCurve& input, Curve::Data data,
                                std::span<const ParameterPair> pairs, int seam, double expected);

/// The fit of a single curve with the knots that `Options::sweep_path` asks for, if it does.
Curve::Data for_sweeps(Curve::Data data, const Options& options);

/// `refitted` for each problem of a fitter; or none for any.
std::vector<Candidate> refitted(std::span<const MeasuredCurve* const> inputs, const Fitter& fitter, int seam);

/// Why a fit with so many spans can get no better.
Diagnostic spent(std::size_t spans, const Options& options);

/// `Builder::refine` for a fitter.
std::optional<Diagnostic> refine_fit(Fitter& fitter, std::span<const std::vector<Fault>> faults,
                                     const Options& options);

}  // namespace reparam::detail
