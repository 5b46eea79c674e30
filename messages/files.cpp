// The messages of reading files and tables.
#include "catalogue.hpp"

namespace reparam {

std::vector<Wording> file_wordings() {
  return {
      // Where in a file an error lies.
      {"at-line", "line {line}: {cause}"},
      {"at-brep-curve", "line {line}, {kind} {number}: {cause}"},
      {"meant-as-section-table", "{cause}. A section table needs a header such as file,chord,x,y,z,twist"},

      // Tables.
      {"chine-rounded",
       "{name} turns by {degrees:.0f} degrees at {point:g}, which was rounded; --corner-angle keeps a chine "
       "sharp"},
      {"line-not-a-row", "line {line} is not a row, and was left out: \"{text}\""},
      {"unknown-unit", "in {column}, \"{word}\" is no known unit, and was taken for a part of the name"},
      {"unit-assumed", "{column} has no unit, and was given that of {other}"},
      {"stations-reordered",
       "the stations were put in the order of their {axis}, which is not that of their numbers"},
      {"stations-as-coordinate",
       "the stations were taken as {axis}; if they are only numbers, add a column {axis}"},
      {"first-three-columns", "the rows have {count} numbers, of which the first three were taken"},
      {"section-table-as-points",
       "this is a section table, whose airfoils only match places; its numbers were taken as points"},
      {"stations-as-one-curve",
       "all rows were taken as one curve; for a curve at each station, name the coordinates x, y and z"},
      {"column-unused",
       "column \"{column}\" was not used; those of a section table are file, chord, x, y, twist, tilt, "
       "pitch axis, thickness, and either z or dihedral"},
      {"column-empty", "column \"{column}\" is empty, and counts as 0"},

      // Airfoils. Their coordinates are shares of the chord, not lengths.
      {"sides-miscounted",
       "line {line} counts {upper} and {lower} points, but the sides have {first} and {second}; the second "
       "starts on line {second_line}"},
      {"taken-as-two-sides",
       "line {line} starts at the leading edge again, so the rows were taken as the two sides of an airfoil"},
      {"far-from-airfoil", "({x:g}, {y:g}) lies far from the airfoil, whose chord is 1"},
      {"line-left-out", "line {line} was left out: {cause}"},
      {"line-after-outline", "line {line} was left out: it stands apart, after the outline has closed"},
      {"dotted-line", "line {line} was left out, for dots in place of an ordinate"},
      {"dotted-lines", "line {line} and {count} more were left out, for dots in place of an ordinate"},
      {"chord-assumed",
       "its x runs from {from:g} to {to:g}, not from 0 to 1, so that was taken as its chord"},
      {"crossed-ends-joined",
       "its ends cross by {share:.2g} of the chord, and were joined in a sharp trailing edge"},
      {"open-ends-joined",
       "its ends are apart by {share:.2g} of the chord, and were joined in a sharp trailing edge"},
      {"short-side-extended",
       "its sides end at x = {first:.4g} and {last:.4g} of the chord; the shorter one was carried on to the "
       "trailing edge"},
      {"uneven-sides-closed",
       "its sides end at x = {first:.4g} and {last:.4g} of the chord; a straight line closes it"},
  };
}

}  // namespace reparam
