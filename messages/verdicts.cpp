// The faults of a body, and what an option of `heal` would improve. Each is a sentence without its capital
// and its full stop.
#include "catalogue.hpp"

namespace reparam {

std::vector<Wording> verdict_wordings() {
  return {
      {"fault-open",
       "it is open in {count} {count?place|places}; the widest opening is {width:length.3g} mm across, at "
       "{place:.6g}"},
      {"fault-invalid-faces", "{count} of its faces {count?is|are} invalid"},
      {"fault-invalid", "it is invalid, as its edges or faces do not fit together"},
      {"fault-inflated", "its tolerances reach {tolerance:length.3g} mm, which is more than its gaps need"},
      {"fault-self-intersections",
       "it intersects itself in {count} {count?place|places}, such as near {place:.6g}"},
      {"fault-small-edges", "{count} of its edges {count?is|are} too short for the tolerances at the ends"},
      {"fault-creases", "{count} of its faces and edges {count?has|have} a sharp crease or corner inside"},
      {"fault-c0",
       "{count} of its faces and edges {count?is|are} smooth, but {count?has|have} a joint that OCCT takes "
       "for "
       "a crease (a C0 knot)"},
      {"fault-off-faces",
       "{count} of its edges {count?lies|lie} further from a face than the model allows for, by up to "
       "{gap:length.2g} mm"},
      {"fault-other", "OCCT's Boolean check finds {count} other {count?fault|faults} in it"},

      {"hint-sew-solids", "loose faces or shells close into {count} {count?solid|solids}, which --sew makes"},
      {"hint-sew-edges", "loose faces or shells meet along {count} {count?edge|edges}, which --sew joins"},
      {"hint-analytic-faces",
       "{count} free-form {count?surface is a plane, cylinder, cone, sphere or torus|surfaces are planes, "
       "cylinders, cones, spheres or tori} in disguise; --analytic converts what it can without harm"},
      {"hint-analytic-edges",
       "{count} spline {count?edge is a line or a circle|edges are lines or circles} in disguise; --analytic "
       "converts what it can without harm"},
      {"no-verdict", "there is no verdict, as the model could not be checked: {cause}"},
      {"too-many-faces-to-sew",
       "one part has {count} loose faces, and at most {limit} can be sewn; divide the model into parts"},
  };
}

}  // namespace reparam
