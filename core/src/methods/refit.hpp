// What the methods that refit a curve have in common.
#pragma once

#include "driver/driver.hpp"
#include "fit/fitter.hpp"

namespace reparam::detail {

/// A stretch between two corners, and what a fit by arc length has to keep there.
struct Leg {
  Interval t;
  double length;  ///< Without its folds.
  Goal goal;
};

/// How many derivatives a result keeps continuous at the seam.
int seam_continuity(const Subject& subject, const Shape& shape);

std::vector<Leg> legs_of(const Subject& subject, const Shape& shape, int seam_continuity);

inline constexpr int kClamped = -1;

/// A fit as the one candidate, coupled to the subject by foot points; or none. It is made periodic with
/// `seam` continuous derivatives, unless that is kClamped.
std::vector<Candidate> refitted(const Subject& subject, Curve::Data data, std::span<const Anchor> anchors,
                                int seam, double expected);

/// The same for each member of a fitter; or none for any.
std::vector<Candidate> refitted(std::span<const Subject* const> subjects, const Fitter& fitter, int seam);

/// Why a fit with so many spans can get no better.
std::string spent(std::size_t spans, const Options& options);

/// `Builder::refine` for a fitter.
std::optional<std::string> refine_fit(Fitter& fitter, std::span<const std::vector<Fault>> faults,
                                      const Options& options);

}  // namespace reparam::detail
