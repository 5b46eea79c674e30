// A section through the points of a table.
#pragma once

#include "reparam/occt/tables.hpp"

namespace reparam::occt {

/// The curve through the points, or near them. Throws Error with the name.
PointFit fit_section(const std::string& name, const std::vector<Point>& points, PointOptions options);

/// Adds the fit's misses to the warnings.
Section section_of(std::string name, PointFit fit, std::vector<Diagnostic>& warnings);

/// How exactly a table gives a section.
struct Rounding {
  double size;   ///< The diagonal of its points' box.
  double error;  ///< Half a unit of their last decimal.
};

/// Of points as the table has them, before they are multiplied by `scale`.
Rounding rounding_of(const std::vector<Point>& points, double scale = 1);

/// The tolerance that suits such sections, or 0 if their numbers are round ones that are meant exactly.
double suitable_tolerance(std::vector<Rounding> sections);

}  // namespace reparam::occt
