// OCCT's own remedy for C0 geometry and loose edges, to compare `heal` with. It splits faces and edges at C0
// knots, and then runs ShapeFix_Shape. It prints the seconds that these two take.
#include <BRepTools.hxx>
#include <ShapeFix_Shape.hxx>
#include <ShapeUpgrade_ShapeDivideContinuity.hxx>
#include <chrono>
#include <cstdio>
#include <stdexcept>

#include "model.hpp"

namespace checker {
namespace {

int heal(const Arguments& words) {
  if (words.size() != 3) return usage("reparam_healer TOLERANCE MODEL OUT.brep");
  ShapeUpgrade_ShapeDivideContinuity divide(load(words[1]).shape);
  const auto start = std::chrono::steady_clock::now();
  divide.SetTolerance(std::stod(words[0]));
  divide.Perform();
  ShapeFix_Shape fix(divide.Result());
  fix.Perform();
  std::printf("%.3f\n", std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  if (!BRepTools::Write(fix.Shape(), words[2].c_str())) throw std::runtime_error("cannot write " + words[2]);
  return 0;
}

}  // namespace
}  // namespace checker

int main(int count, char** words) { return checker::run(checker::heal, count, words); }
