// What airfoil files have that other tables of points do not.
#pragma once

#include <string>
#include <vector>

#include "reparam/curve.hpp"
#include "reparam/error.hpp"

namespace reparam::occt {

/// NACA's printed tables have dots where a side has no ordinate, and the ordinates of the trailing edge in
/// parentheses. Such rows become blank lines and plain numbers. Parentheses stay in a file without a minus
/// sign, where they may stand for one.
std::string without_print_marks(std::string text, std::vector<Diagnostic>& warnings);

/// If plane points are an airfoil's, puts them in Selig's order: from the trailing edge over the upper side
/// and back. A row that is no part of the outline is left out at either end, and throws Error elsewhere.
/// `lines` has the line of each point.
void order_airfoil(std::vector<Point>& points, std::vector<std::size_t> lines,
                   std::vector<Diagnostic>& warnings);

}  // namespace reparam::occt
