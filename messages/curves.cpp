// The messages of operations on single curves and surfaces, and of laws.
#include "catalogue.hpp"

namespace reparam {

std::vector<Wording> curve_wordings() {
  return {
      // Messages that hold others.
      {"clauses", "{first}; {second}"},
      {"text", "{text}"},
      {"in-surface-row", "in row {row} along {direction}, {cause}"},

      // Options.
      {"tolerance-not-positive", "the tolerance is {tolerance:length}, but must be a positive number"},
      {"tolerance-too-fine-for-curve",
       "the tolerance {tolerance:length.6g} is below roundoff for this curve; use {least:length.1e} or more"},
      {"tolerance-too-fine-for-surface",
       "the tolerance {tolerance:length.6g} is below roundoff for this surface; use {least:length.1e} or "
       "more"},
      {"max-degree-out-of-range",
       "the largest degree is {degree}, but must be {lowest} to {highest} for continuity {continuity}"},
      {"length-tolerance-needs-exact", "the length tolerance is for the exact methods only"},

      // A target that was missed, and what ended the search.
      {"target-missed", "{miss}: {obstacle}"},
      {"speed-uneven", "the speed is still up to {percent:.3g}% off its mean"},
      {"parameter-off-length", "the parameter is still up to {share:.3g} of the length off the arc length"},
      {"curvature-changed", "the curvature changed by up to {percent:.3g}% of its largest"},
      {"end-curvature-changed", "{overall}, and by {percent:.3g}% at the ends"},
      {"beyond-floating-point", "the knots or weights that it needs are beyond floating point numbers"},
      {"out-of-rounds", "the budget of {budget} refinements ran out"},
      {"out-of-pieces", "the budget of {budget} {budget?piece|pieces} ran out"},
      {"out-of-refinements", "the budget of refinements ran out on a detail near the limit of roundoff"},
      {"composition-roundoff", "the roundoff of the composition exceeds the tolerance"},
      {"removal-unproven", "no removal of knots could be proven to meet the tolerances"},
      {"zero-speed-needs-refit", "the curve has a point of zero speed, which an exact method cannot mend"},
      {"no-finer-pieces", "roundoff allows no finer pieces"},
      {"law-not-affine", "the law is not affine"},
      {"zero-length", "the curve has zero length"},
      {"map-collapses", "the map takes all of it to one parameter"},

      // Notes on a result.
      {"refitted-for-degree",
       "the exact result would have degree {degree}, past OCCT's 25, so it was refitted"},
      {"refitted-for-obstacle", "no exact result could be had, as {obstacle}, so it was refitted"},
      {"smooth-keeps-curvature", "{miss}; the smooth method keeps it"},
      {"moebius-for-degree", "a quadratic map would pass degree 25, so moebius-c1 was used"},
      {"no-longer-periodic", "it is closed but no longer periodic, as its end weights differ"},
      {"curvature-jumps-kept",
       "it stays C1 where its curvature jumps, so that it can be swept; continuity 3 blends those"},
      {"kink-rounded",
       "a kink of {degrees:.2g} degrees is now its tightest bend; a smaller corner angle keeps it a corner"},
      {"joint-rounded", "a joint that is flatter than the corner angle was rounded off"},
      {"joined-without-curvature", "it follows the path of its pieces, but not the curvature of each"},

      // Defects that stay.
      {"c0-knots-for-degree", "its C0 knots stay, as removing them would pass degree 25"},
      {"c0-knots-not-exact", "C0 knots stay that cannot be removed exactly"},
      {"corners-stay",
       "{count} C0 {count?knot stays|knots stay} where the curve turns by more than {degrees:g} degrees"},
      {"curve-not-c1",
       "{count} C0 {count?knot stays|knots stay} where the curve could not be made C1 within the tolerance"},
      {"creases-stay",
       "{count} C0 {count?knot stays|knots stay} where the surface folds by more than {degrees:g} degrees"},
      {"surface-not-c1",
       "{count} C0 {count?knot stays|knots stay} where the surface could not be made C1 within the "
       "tolerance"},
      {"stops-at-cusp", "it stops at a cusp or a hidden corner, where a refit would need a new C0 knot"},
      {"zero-speed-stays", "no refit within the tolerance removed its zero speed"},

      // Laws and samples.
      {"law-past-length",
       "the law runs from {from:length} to {to:length}, but the curve's length only from {start:length} to "
       "{end:length}; stretch the law to fit"},
      {"law-past-parameter",
       "the law runs from {from} to {to}, but the curve's parameter only from {start} to {end}; stretch the "
       "law to fit"},
      {"law-end-moved",
       "the law ends {offset:.3g} off the curve's end and was moved there, which may shift a point by "
       "{shift:length.3g}"},
      {"proven-at-equal-times",
       "the deviation is proven at equal times against the input composed with the law"},
      {"proven-against-shape",
       "the deviation is proven against the input's shape, and the law deviation at equal times against the "
       "input by arc length, composed with the law; the speed and distance errors are those of that arc "
       "length"},
      {"law-sampled",
       "the law is a spline within {error:.2g} of the callable, which is sampled and not proven"},
      {"parameter-law-takes-no-feed",
       "a law of the parameter has no speed along the curve, so it takes no feed"},
      {"too-many-samples", "that would be {count:.10g} points, more than the limit of {limit}"},
      {"inverse-error", "the error is still up to {error:.3g}"},
      {"no-inverse", "no inverse was found: {obstacle}"},
      {"smooth-law-has-no-speeds", "the law smooth has no speeds of its own to keep; give a feed instead"},
      {"needs-two-speeds", "constant-acceleration needs two speeds, at the start and the end"},
      {"corner-at-speed",
       "{name} passes a corner at speed, so its velocity jumps: it turns by {degrees:.3g} degrees at "
       "{point:.6g}, {when}"},
      {"corners-at-speed",
       "{name} passes {count} corners at speed, so its velocity jumps: the worst turns by {degrees:.3g} "
       "degrees at {point:.6g}, {when}"},
      {"at-time", "at the time {time:.6g} and the speed {speed:.4g}"},
      {"at-time-in-unit", "at {time:.6g} {unit} and {speed:.4g} mm/{unit}"},
      {"law-stretched",
       "the law was stretched by {factor:.6g} to run the whole of {name}; --no-stretch takes it as given"},
      {"law-stretched-at-speeds",
       "the law was stretched by {factor:.6g} to run the whole of {name}, at its own speeds; --no-stretch "
       "takes it as given"},
      {"distances-stretched",
       "the law was stretched by {factor:.6g} to run the whole of {name}; --no-stretch takes it as given, "
       "and --keep-speeds keeps its speeds and derives the duration"},
      {"law-covers-part", "the law covers only {covered:length.6g} of the {whole:length.6g} mm of {name}"},
      {"not-sampled", "{name} has no length, and was left out"},

      // Distances.
      {"distance-undecided", "undecided, as {cause}; {bounds}"},
      {"distance-near-tolerance", "the distance is too near the tolerance to tell"},
      {"out-of-cells", "the budget of {budget} cells ran out"},
      {"polygon-too-large", "a curve needs a polygon of more than {limit} corners"},
      {"walk-too-large", "a walk needs more than the {limit} cells that are kept"},
      {"no-narrower-bracket",
       "roundoff allows no narrower bracket: a curve moves too far between neighbouring values of its "
       "parameter, as with extreme weights or knots"},
      {"slack-negative", "the slack is {slack:length}, but must be zero or a positive number"},

      // Fits of points.
      {"crossings-unchecked", "the curve runs too near itself in too many places to check it for crossings"},
      {"curve-crosses-itself", "the curve crosses itself at {point:.6g}"},
      {"points-repeat", "{count} points repeat the one before, and count once"},
      {"point-too-far",
       "a point is still {distance:length.3g} away: the tolerance is below roundoff, or more poles make a "
       "singular system"},
      {"degree-lowered", "{poles} poles are too few for degree {asked}, so the degree is {degree}"},
      {"lean-knots-failed", "knots placed by error did not reach the tolerance, so averaged ones were used"},
      {"chosen-knots-singular", "the chosen knots make a singular system, so averaged ones were used"},
      {"piegl-needs-fewer-poles", "Piegl's knots need fewer poles than points, so averaged ones were used"},
  };
}

}  // namespace reparam
