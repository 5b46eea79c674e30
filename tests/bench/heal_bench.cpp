// The time of `heal` beside OCCT's own remedy, and how its time and memory grow.
// Usage: reparam_heal_bench MODEL_OR_FOLDER...
#include <sys/resource.h>
#include <sys/wait.h>

#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRep_Builder.hxx>
#include <Precision.hxx>
#include <ShapeFix_Shape.hxx>
#include <ShapeUpgrade_ShapeDivideContinuity.hxx>
#include <TopoDS_Compound.hxx>
#include <cmath>
#include <iostream>

#include "models.hpp"
#include "reparam/occt/heal.hpp"
#include "reparam/occt/surfaces.hpp"

namespace {

using namespace reparam;

/// A wavy sheet of biquadratic patches that meet in double knots, without a crease.
TopoDS_Shape c0_sheet(int u_spans, int v_spans) {
  Surface::Data data = {.degrees = {2, 2}};
  const std::array<int, 2> spans = {u_spans, v_spans};
  for (const int direction : {0, 1}) {
    std::vector<double>& knots = data.knots.at(direction);
    for (int i = 0; i <= spans.at(direction); ++i)
      knots.insert(knots.end(), i % spans.at(direction) == 0 ? 3 : 2, i);
  }
  // A pole on a knot lies midway between its neighbours.
  const auto wave = [](int i) {
    return i % 2 == 1 ? std::sin(i / 3.0) : (std::sin((i - 1) / 3.0) + std::sin((i + 1) / 3.0)) / 2;
  };
  for (int i = 0; i <= 2 * u_spans; ++i) {
    for (int j = 0; j <= 2 * v_spans; ++j) data.poles.push_back({1.0 * i, 1.0 * j, wave(i) * wave(j)});
  }
  return BRepBuilderAPI_MakeFace(occt::to_occt(Surface(std::move(data))), Precision::Confusion());
}

TopoDS_Shape sheets(int count) {
  TopoDS_Compound all;
  BRep_Builder().MakeCompound(all);
  for (int i = 0; i < count; ++i) BRep_Builder().Add(all, c0_sheet(3, 3));
  return all;
}

/// In a process of its own, so that the peak memory is its own. The shape's making counts too.
template <class Make>
std::array<double, 2> seconds_and_megabytes(const Make& make) {
  if (fork() == 0)
    _exit(occt::heal(make(), {.threads = 1}).report.surfaces.at(0).status == Status::kImproved ? 0 : 1);
  int status = 1;
  rusage usage{};
  if (wait4(-1, &status, 0, &usage) < 0 || status != 0) throw Error("the sheet was not healed");
  const auto seconds = [](const timeval& time) {
    return static_cast<double>(time.tv_sec) + 1e-6 * static_cast<double>(time.tv_usec);
  };
  return {seconds(usage.ru_utime) + seconds(usage.ru_stime), static_cast<double>(usage.ru_maxrss) / 1024};
}

template <class Make>
void print_growth(const char* title, int size, const Make& make) {
  const auto [small_time, small_memory] = seconds_and_megabytes([&] { return make(size); });
  const auto [time, memory] = seconds_and_megabytes([&] { return make(10 * size); });
  fmt::print("{}: {:.2f} and {:.2f} s, {:.0f} and {:.0f} MB; they grow {:.1f} and {:.1f} times\n", title,
             small_time, time, small_memory, memory, time / small_time, memory / small_memory);
}

}  // namespace

int main(int count, char** words) try {
  constexpr double kTolerance = 1e-4;
  const bench::Paths models = bench::models_in(count, words);
  if (models.empty()) return 2;
  print_growth("300 and 3,000 faces", 300, sheets);
  print_growth("20,000 and 200,000 poles", 100, [](int spans) { return c0_sheet(spans, 50); });
  double ours = 0;
  double peer = 0;
  for (const auto& model : models) {
    const TopoDS_Shape shape = bench::load(model);
    ours += bench::seconds_of(
        [&] { (void)occt::heal(shape, {.curve = {.tolerance = kTolerance}, .threads = 2}); });
    peer += bench::seconds_of([&] {
      ShapeUpgrade_ShapeDivideContinuity divide(shape);
      divide.SetTolerance(kTolerance);
      divide.Perform();
      ShapeFix_Shape(divide.Result()).Perform();
    });
  }
  fmt::print("heal on two threads: {:.2f} s; splitting and ShapeFix_Shape: {:.2f} s; ratio {:.2f}\n", ours,
             peer, ours / peer);
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
