// The messages of matching and lofting.
#include "catalogue.hpp"

namespace reparam {

std::vector<Wording> section_wordings() {
  return {
      // Sections.
      {"gaps-spend-tolerance", "its gaps of {gaps:length.3g} leave nothing of the tolerance"},
      {"wire-has-gap", "{name} has a gap of {gap:length.3g} between {from:.6g} and {to:.6g}"},
      {"point-between-sections",
       "{name} is a point, at {point:.6g}, but only the first or the last section may be"},
      {"open-among-closed",
       "{name} is open, but {other} is closed; its ends are {gap:length.3g} apart, and it starts at "
       "{point:.6g}"},
      {"one-section", "matching needs at least 2 sections, but there is 1"},
      {"section-slack-negative",
       "the slack of {name} is {slack:length}, but must be zero or a positive number"},
      {"pin-not-finite", "a pin of {name} is not finite"},
      {"holes-need-loft", "{name} has holes, which only a loft takes"},

      // Tables of wings and hulls.
      {"taken-as-percent",
       "column \"{column}\" was taken as percent of the chord; add [%] or a unit of length to its name"},
      {"airfoils-numbered",
       "this blade gives its airfoils by number; name AeroDyn's main input file instead, which lists them"},
      {"airfoil-not-listed", "it asks for airfoil {number:g}, but the main input file lists {count}"},
      {"count-not-met", "it announces \"{value}\" rows, but {count} {count?follows|follow}"},
      {"coordinates-elsewhere", "this airfoil's coordinates are in \"{file}\"; name that file instead"},
      {"no-coordinates", "this airfoil file has no coordinates, as its NumCoords is 0"},
      {"grid-unit-unknown", "the unit in \"{text}\" is not understood; a length needs one of {units}"},
      {"grid-units-differ",
       "the label \"{label}\" has another unit than those before it; give them all the same"},
      {"grid-column-unused",
       "column {number} of the grid was not used, as its name \"{name}\" gives no position"},
      {"grid-label-unknown",
       "column {number} of the grid is headed \"{name}\", but needs the position of its waterline or "
       "station"},
      {"grid-place-twice", "the grid has two stations or two waterlines at {place:g}"},
      {"grid-labels-as-positions",
       "the labels of the grid's {lines} were taken as their positions; if they are only numbers, write the "
       "positions in their place"},
      {"grid-rows-guessed",
       "the grid's rows were taken as {lines}; write \"station\" or \"waterline\" in its corner to say what "
       "they are"},
      {"station-without-hull", "{name} was left out, as it lies beyond the end of the hull"},

      // Matching.
      {"no-shared-knots",
       "no shared knots were found that keep every section within the tolerance: {obstacle}"},
      {"neighbours-differ",
       "neighbours may differ by {radians:.2g} radians, more than the tolerance accounts for"},
      {"sections-double-back", "the sections double back at {name}; are they in order?"},
      {"rulings-cross", "the rulings between {first} and {second} cross near {point:.6g}"},
      {"across-axis",
       "{name} runs straight across the axis, so its points cannot be told apart along it, at {point:.6g}"},
      {"turns-along-axis",
       "{name} turns back along the axis {turns} times, but {other} does {other_turns} times; its first turn "
       "is at {point:.6g}"},
      {"no-extent-along-axis", "{name} has no extent along the axis, from its start at {point:.6g}"},
      {"needs-centre",
       "{name} encloses no area, so it needs a centre off its line; it starts at {point:.6g}"},
      {"not-star-shaped",
       "{name} is not star-shaped about the centre {centre:.6g}: its angle turns back at {point:.6g}"},
      {"features-too-close", "{name} has corners or pins too close together to be paired, at {point:.6g}"},
      {"odd-pin",
       "{name} has {count} {count?pin|pins}, but {other} has {other_count}, so they cannot be paired; the "
       "odd one may be at {point:.6g}"},
      {"pins-cross", "{pins} cross each other between {first} and {second}"},
      {"the-pins", "the pins"},
      {"two-pins", "{first} and {second}"},
      {"quadratic-past-degree",
       "a quadratic map would need degree {degree}, past OCCT's 25; use a moebius method"},
      {"too-many-shared-poles",
       "exact sections on shared knots would have more than the limit of {limit:.0f} poles in all; use the "
       "smooth method"},

      // Lofts.
      {"hole-counts-differ", "{name} has {count} {count?hole|holes}, but {other} has {other_count}"},
      {"point-has-holes", "{name} is a point, but has holes"},
      {"hole-has-holes", "{name} is a hole, but has holes itself"},
      {"cap-not-plane",
       "{name} lies up to {distance:length.3g} off a plane, so the solid cannot be capped there"},
      {"holes-with-guides", "{name} has holes, which a loft along guides does not take"},
      {"point-in-ring", "{name} is a point, which a ring cannot pass through"},
      {"point-with-tangent", "{name} is a point, which takes no end tangent"},
      {"open-in-solid", "{name} is open, but a solid needs closed sections"},
      {"solid-without-volume",
       "the sections from {first} to {last} enclose no volume, so they give no solid; do they lie in one "
       "plane?"},
      {"closed-in-mirror", "{name} is closed, but only open half sections can be mirrored"},
      {"off-centreplane",
       "{name} ends at {point:.6g}, but to be mirrored, all sections need the same end on the "
       "centreplane y = 0"},
      {"across-centreplane",
       "{name} crosses the centreplane y = 0 near {point:.6g}, so it cannot be mirrored"},
      {"deck-without-breadth",
       "{first} and {second} both have their tops on the centreplane, so no deck fits between them; "
       "loft that part on its own"},
      {"sections-coincide", "{first} and {second} lie on each other, so there is no surface between them"},
      {"open-hole", "{name} is a hole, but it or the curve around it is open"},
      {"section-not-matched", "{name} differs from the first in its degree or its knots"},
      {"spot-on-loft", "between {first} and {second} near {point:.6g}"},
      {"surface-folds", "the surface folds {spot}"},
      {"surface-crosses-itself", "the surface crosses itself {spot}"},
      {"crosses-other-part", "{crossing}, with its part between {first} and {second}"},
      {"pierces-start-cap", "the surface passes through the cap at its start {spot}"},
      {"pierces-end-cap", "the surface passes through the cap at its end {spot}"},
      {"hole-outside", "{name} lies outside {other}"},
      {"hole-inside-hole", "{name} lies inside {other}"},
      {"surface-may-miss",
       "the surface may miss {name} by {distance:length.3g}, which is more than the tolerance"},
      {"exact-loft-has-c0-knots", "exact sections give the loft C0 knots; the smooth method leaves none"},
      {"loft-weights-not-positive",
       "a smooth loft of these sections would have weights that are not positive; make it ruled, or refit "
       "them"},

      // Guides.
      {"guide-is-point", "{name} is a point, not a guide"},
      {"guide-is-closed", "{name} is closed, but a guide must be open"},
      {"guide-misses",
       "{guide} misses {section} by {distance:length.3g} near {point:.6g}, which is more than the tolerance "
       "of {tolerance:length.6g}"},
      {"guide-meets-at-one-point", "{guide} meets {first} and {second} at one point, {point:.6g}"},
      {"guides-in-opposite-orders", "{guide} and {other} meet {first} and {second} in opposite orders"},
      {"guide-runs-on", "{guide} runs on for {length:length.3g} past {section}, where the loft ends"},
      {"guides-meet",
       "{guide} and {other} meet each other on {section} at {point:.6g}; guides may only meet in a section "
       "that is a point"},
      {"guides-cross", "{guide} and {other} cross each other between {first} and {second}"},
      {"guide-leaves-edge",
       "{guide} meets one of {first} and {second} at its end, but not the other; a guide runs along an edge "
       "of the loft all the way, or not at all"},
  };
}

}  // namespace reparam
