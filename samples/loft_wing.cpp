// Fits airfoils through points, lofts them into a solid wing, and writes that as STEP, IGES or BREP.
// Usage: loft_wing OUTPUT
#include <cmath>
#include <iostream>
#include <numbers>
#include <reparam/occt/files.hpp>
#include <reparam/occt/sections.hpp>
#include <reparam/points.hpp>

namespace {

/// A symmetric four-digit NACA airfoil with a sharp trailing edge, from there around the nose and back. The
/// thickness is a share of the chord.
reparam::Curve airfoil(const reparam::Point& nose, double chord, double thickness) {
  constexpr int kSteps = 60;
  std::vector<reparam::Point> points;
  for (int k = 0; k < kSteps; ++k) {
    const double root = std::cos(std::numbers::pi * k / kSteps);  // Of x, and negative on the lower side.
    const double x = root * root;
    const double half = 0.2969 * std::abs(root) - x * (0.126 + x * (0.3516 - x * (0.2843 - x * 0.1036)));
    points.push_back(
        {nose[0] + chord * x, nose[1], nose[2] + std::copysign(5 * thickness * chord * half, root)});
  }
  points.push_back(points.front());
  return reparam::fit_points(points).curve;
}

}  // namespace

int main(int count, char** words) try {
  if (count != 2) {
    std::cerr << "usage: loft_wing OUTPUT\n";
    return 2;
  }
  const std::vector<reparam::Section> sections = {{"root", airfoil({0, 0, 0}, 200, 0.15)},
                                                  {"middle", airfoil({20, 400, 10}, 160, 0.12)},
                                                  {"tip", airfoil({70, 800, 40}, 90, 0.09)}};
  reparam::MatchOptions matching;
  matching.curve.tolerance = 1e-3;
  matching.extremes = {{-1, 0, 0}};  // The leading edges get one parameter.
  const reparam::Loft wing = reparam::loft(sections, matching, {.solid = true});

  for (const std::string& fault : wing.faults) std::cerr << fault << '\n';
  if (!wing.faults.empty()) return 1;
  for (const reparam::MatchedSection& section : wing.walls.front().matching.sections)
    std::cout << "a section moved at most " << section.result.certificate.deviation << " mm\n";
  const TopoDS_Shape solid = reparam::occt::to_shape(wing);
  reparam::occt::write_file(words[1], reparam::occt::file_content(words[1], solid, "wing"));
} catch (const reparam::Error& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
