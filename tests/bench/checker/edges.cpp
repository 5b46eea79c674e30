// Prints the uneven B-spline edges of models as curve JSON, each cut to the part that its edge uses.
#include <cstdio>
#include <utility>

#include "model.hpp"
#include "spline_edges.hpp"

namespace checker {
namespace {

void print(double value) { std::printf("%.17g", value); }
void print(const gp_Pnt& point) { std::printf("[%.17g, %.17g, %.17g]", point.X(), point.Y(), point.Z()); }

template <class Items>
void print_list(const char* key, const Items& items) {
  std::printf(", \"%s\": [", key);
  const char* separator = "";
  for (const auto& item : items) {
    std::fputs(std::exchange(separator, ", "), stdout);
    print(item);
  }
  std::putchar(']');
}

void print_curve(const std::string& name, const Geom_BSplineCurve& curve) {
  std::fputs("{\"name\": \"", stdout);
  for (const char letter : name) std::printf(letter == '"' || letter == '\\' ? "\\%c" : "%c", letter);
  std::printf("\", \"degree\": %d", curve.Degree());
  print_list("knots", curve.KnotSequence());
  print_list("poles", curve.Poles());
  if (curve.IsRational()) print_list("weights", *curve.Weights());
  std::putchar('}');
}

int print_edges(const Arguments& paths) {
  if (paths.empty()) return usage("reparam_edges MODEL... > curves.json");
  const char* separator = "\n";
  std::fputs("{\"curves\": [", stdout);
  for (const std::string& path : paths) {
    int number = 0;
    for (const SplineEdge& edge : spline_edges(load(path).shape)) {
      const std::string name = file_name(path) + ':' + std::to_string(++number);
      if (sampled_speed(edge).deviation <= kSpeedTolerance) continue;
      const Handle(Geom_BSplineCurve) segment = segment_of(edge);
      if (!segment) {
        std::fprintf(stderr, "%s cannot be cut out\n", name.c_str());
        continue;
      }
      if (segment->IsPeriodic()) segment->SetNotPeriodic();
      std::fputs(std::exchange(separator, ",\n"), stdout);
      print_curve(name, *segment);
    }
  }
  std::puts("\n]}");
  return 0;
}

}  // namespace
}  // namespace checker

int main(int count, char** words) { return checker::run(checker::print_edges, count, words); }
