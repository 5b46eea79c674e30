// The messages of `clean` and `heal` on models.
#include "catalogue.hpp"

namespace reparam {
namespace {

/// Why a curve or a surface stays as it is, whatever it was taken from.
std::vector<Wording> reasons() {
  return {
      {"named", "{name}: {cause}"},
      {"named-in-part", "{name} of {part}: {cause}"},
      {"occt-failed", "{text}"},
      {"tolerance-below-roundoff", "the tolerance is below roundoff for this curve"},
      {"tolerance-too-fine-to-join", "the tolerance {tolerance:lengthg} is below roundoff for this curve"},
      {"edge-would-lose", "{property}, and {cause}"},
      {"edge-is-exact", "it lies exactly on its faces"},
      {"edge-is-covered", "it passes OCCT's Boolean check with a gap"},
      {"edge-is-conic", "it is an exact conic"},
      {"edge-has-no-room", "the tolerance that the model declares leaves it no room to move"},
      {"no-closer-result-is-even", "no closer result is even"},
      {"no-even-result-keeps-it", "no even result keeps that"},
      {"would-bring-c0-knot",
       "it has a cusp or a hidden corner, where constant speed would bring the model a new C0 knot"},
      {"corners-cost-poles",
       "even speed takes {poles} poles for {old_poles}, and leaves {knots} C0 knots at its corners; a larger "
       "--corner-angle with a --tolerance that allows it rounds those"},
      {"pcurve-cannot-follow", "one of its pcurves cannot follow: {cause}"},
      {"gap-would-grow", "its gap to the curve could grow by more than {limit:length.2g}"},
      {"pcurve-has-dependent", "something else depends on it"},
      {"pcurve-in-scaled-parameters", "it is given in scaled or shifted parameters"},
      {"pcurve-has-own-parameter", "it has a parameter of its own, and cannot be fitted anew"},
      {"master-has-own-parameter", "the file prefers it to its curve, and it has a parameter of its own"},
      {"master-lies-off-curve",
       "the file prefers it to the edge's curve in space, and the two are further apart than the tolerance"},
      {"plane-has-seam", "it is the seam of a face, and a plane has none"},
      {"face-goes-round-pole", "it is a {form}, but its face would need a new seam"},
      {"edge-has-inner-vertex", "a vertex lies inside it"},
      {"degenerate-edge-slants", "a degenerate edge on it does not run along a parameter line"},
      {"unimportable-result", "OCCT could not take the result: {cause}"},
      {"range-too-short", "its parameter range would be too short for OCCT"},
      {"not-same-parameter", "it is not {flag}, so its pcurves have parameters of their own"},
      {"singular-surface", "one of its surfaces is singular along it, or of an unknown class"},
      {"no-pcurve", "it has no pcurve on one of its faces, so an importer makes its own"},
      {"surface-cannot-be-mended", "it cannot be mended: {cause}"},
      {"surface-has-unknown-pcurve", "its parameters would change, and the pcurve {pcurve} cannot follow"},
      {"surface-pcurve-cannot-follow", "the pcurve of {curve} cannot follow: {cause}"},
      {"offset-surface", "it is an offset, whose move would have no bound"},
      {"overhang-would-move",
       "its face reaches past the border of its surface, and would move too far there"},
      {"face-would-be-invalid", "OCCT would find one of its faces invalid"},
      {"false-tolerance-would-show",
       "it lies {gap:length.2g} from one of its faces but declares {declared:length.2g}; OCCT's check misses "
       "that at its old parameters, and would find the face invalid at new ones"},
      {"body-would-intersect-itself", "OCCT would find its body intersecting itself"},
      {"worse-on-import",
       "OCCT's importer would make a worse model of the result; a BREP keeps true pcurves and tolerances"},
      {"importer-would-bend-surface", "OCCT's importer would bend the result to close it"},
  };
}

/// What in a STEP or an IGES file forbids a change.
std::vector<Wording> obstacles() {
  return {
      {"cannot-update", "it is referenced by {entity}, which reparam cannot update"},
      {"points-to-unknown-entity",
       "{entity} points to {target}, which may hold its parameters and which reparam cannot update"},
      {"basis-of-offset", "it is the basis of {entity}, whose move would have no bound"},
      {"through-entity", "through {entity}, {cause}"},
      {"defines-other-geometry",
       "it defines a surface, a solid or an offset curve, {entity}, which would change with it"},
      {"belongs-to-annotation", "it belongs to an annotation, {entity}"},
      {"user-unreadable", "it is referenced by {entity}, which cannot be read: {cause}"},
      {"nested-too-deeply", "the entities that are built on it are nested too deeply, as far as {entity}"},
      {"unknown-scale", "the scale of its instances is unreadable, or has no bound"},
      {"parameter-outside-domain", "the parameter {parameter} is given on it, which is outside its domain"},
      {"tied-pcurve", "{entity} may depend on the curve's parameter in a way that reparam cannot update"},
      {"shared-pcurve", "{entity} has another user, which needs its old parameter"},
      {"no-unit-of-length", "its representation declares no unit of length"},
      {"units-unreadable", "its units cannot be read: {cause}"},
      {"outside-representations", "it is in no representation, and the file has several units"},
      {"mixed-units", "it is in representations with different units"},
      {"record-is-more-than-spline",
       "its record {entity} is more than a spline, and reparam cannot update the rest"},
      {"false-closed-flag",
       "it is flagged as closed but is not periodic, so importers read it {shift:length.2g} mm apart"},
      {"closed-curve-used-in-part",
       "it is closed and used in part, and with new weights an importer could not make it periodic"},
      {"profile-is-indirect", "its spline is given through {entity}, which reparam cannot update"},
      {"profile-is-shared", "its curve {entity} has another user"},
      {"profile-is-not-plain", "its curve {entity} has a matrix or a break of its own"},
      {"false-polynomial-flag",
       "it is flagged as polynomial but has unequal weights, which only some importers ignore"},
      {"range-leaves-knots",
       "its range leaves its knots at one end and stops short at the other, which importers read "
       "differently"},
      {"pcurve-without-surface",
       "it is flagged as a curve in a surface's parameters, but no surface is given for it"},
  };
}

std::vector<Wording> repair_warnings() {
  return {
      {"new-c0-knots",
       "{count} of the curves now have C0 knots, on which OCCT's Boolean operations, offsets and IGES import "
       "stumble; the smooth method leaves none"},
      {"edge-stays-out-of-step", "{edge} stays out of step with a pcurve: {cause}"},
      {"edges-gained-curves", "{count} of the edges had no curve in space, and got one"},
      {"edges-keep-false-tolerances",
       "{count} of the edges were left as they are, with their tolerances, since otherwise OCCT would find "
       "their faces invalid, or their body intersecting itself"},
      {"interference-search-ran-out",
       "OCCT's search for self-intersections ran out of its time on {count} of the changed bodies, so it is "
       "not known whether the changes brought any; --verify searches for longer"},
      {"creases-not-split",
       "{faces} of the faces and {edges} of the edges could not be split into valid pieces, and keep their "
       "creases and corners"},
      {"no-trial-import", "it is not known how an importer takes the changes: {cause}"},
      {"healing-again-helps", "healing the result again would close more gaps"},
      {"tolerance-exceeds-uncertainty",
       "the tolerance of {tolerance:lengthg} mm exceeds the file's declared uncertainty of "
       "{uncertainty:lengthg} mm, and {count} of the curves may have moved by more than that; "
       "--keep-tolerances stays within it"},
      {"pcurves-left-behind",
       "{count} of the changed curves have a pcurve that did not share their parameter, such as {curve} with "
       "{pcurve}; those pcurves stay as they are, and an importer has to match them as before"},
      {"stale-signature", "the file's SIGNATURE section no longer matches its content; sign it again"},
      {"vertices-too-far-apart",
       "{count} vertices of polylines are too far apart for the tolerance; --tolerance {tolerance:length.2g} "
       "would give smooth curves through them"},
      {"stretch-not-joined", "the stretch of {count} curves with {curve} is not joined: {cause}"},
      {"nothing-joined",
       "nothing was joined: no two free edges of one wire, group or part meet without a corner"},
      {"import-counts-differ", "OCCT imports {before} {shapes} from the input, and {after} from the output"},
      {"importer-changes-edges",
       "{counts}; its importer adds and drops degenerate edges as it heals a model"},
      {"boolean-check-ran-out",
       "OCCT's Boolean check ran out of its time on {before} of the input's bodies and {after} of the "
       "output's, which may have more faults than were counted"},
      {"more-boolean-faults",
       "OCCT's Boolean argument check finds {after} faults in the output and {before} in the input, all in "
       "bodies that failed it before"},
  };
}

/// Of reading and writing a model's file.
std::vector<Wording> file_warnings() {
  return {
      {"broken-curve", "a curve cannot be read, and {fate}: {cause}"},
      {"curve-stays", "stays as it is"},
      {"curve-left-out", "is left out"},
      {"curve-not-listed", "is not listed"},
      {"more-broken-curves", "the same holds for {count} more curves"},
      {"faces-not-measured", "its faces were not measured: {cause}"},
      {"names-not-utf8", "the file is not UTF-8, so its names were read as Windows-1252"},
      {"dangling-references", "{reference}, which the file does not define ({count} dangling in all)"},
      {"external-references",
       "the REFERENCE section takes {count} of the entities from other files, which are neither read nor "
       "changed"},
      {"cyclic-reference",
       "line {line}: there is a cyclic reference: #{from} refers to #{to}, which leads back to it"},
      {"harmless-cycle", "{cycle}; no shape depends on it"},
      {"entity-unreadable", "entity {entity} has a dangling reference or a parameter that OCCT cannot read"},
      {"model-space-scale",
       "the model space scale is {scale:g}; an edit keeps its bounds with and without it, but OCCT ignores "
       "it, "
       "and so does a conversion"},
      {"entities-not-imported", "OCCT could not import {count} of the file's entities in full"},
      {"output-does-not-carry", "this {format} output does not carry: {losses}"},
      {"written-with-splines",
       "{count} of the edges and surfaces had an offset curve or no curve in space, and are written with "
       "splines; it is proven that these lie within {deviation:length.2g} mm of them"},
  };
}

}  // namespace

std::vector<Wording> repair_wordings() {
  std::vector<Wording> all;
  for (const std::vector<Wording>& part : {reasons(), obstacles(), repair_warnings(), file_warnings()})
    all.insert(all.end(), part.begin(), part.end());
  return all;
}

}  // namespace reparam
