// Seeded random lofts as solids, by reparam and by OCCT's ThruSections, judged by OCCT's own checks.
// Usage: reparam_lofts reparam|occt|occt-quick FIRST_SEED COUNT [FOLDER]
// The folder gets each solid, for reparam_steps, and the sections of each that fails. occt-quick leaves out
// the Boolean check, which takes many seconds on a solid of ThruSections.
#include <fmt/core.h>

#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakePolygon.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <BRepBuilderAPI_Transform.hxx>
#include <BRepOffsetAPI_ThruSections.hxx>
#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <GC_MakeArcOfCircle.hxx>
#include <GeomAPI_Interpolate.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>
#include <ctime>
#include <gp_Elips.hxx>
#include <map>
#include <numbers>
#include <random>

#include "adapters/solids.hpp"
#include "reparam/occt/sections.hpp"
#include "reparam/occt/surfaces.hpp"

namespace {

constexpr double kPi = std::numbers::pi;

/// The standard fixes the engine's numbers, but not its distributions'.
class Random {
 public:
  explicit Random(unsigned seed) : engine_(seed) {}
  double between(double low, double high) {
    return std::lerp(low, high, std::ldexp(static_cast<double>(engine_()), -32));
  }
  int up_to(int count) { return static_cast<int>(between(0, count)); }

 private:
  std::mt19937 engine_;
};

TopoDS_Wire polygon(Random& random) {
  const int count = 3 + random.up_to(6);
  const double start = random.between(0, 2 * kPi);
  BRepBuilderAPI_MakePolygon made;
  for (int i = 0; i < count; ++i) {
    const double angle = start + 2 * kPi * (i + random.between(-0.2, 0.2)) / count;
    const double radius = random.between(0.8, 1.2);
    made.Add(gp_Pnt(radius * std::cos(angle), radius * std::sin(angle), 0));
  }
  made.Close();
  return made;
}

/// An ellipse, or a rectangle with fillets.
TopoDS_Wire rounded(Random& random) {
  const double high = random.between(0.4, 1);
  if (random.up_to(3) == 0)
    return BRepBuilderAPI_MakeWire(BRepBuilderAPI_MakeEdge(gp_Elips(gp::XOY(), 1, high)));
  const double radius = high * random.between(0.1, 0.9);
  const auto on_fillet = [&](int k, double way) {
    const double angle = (k + way) * kPi / 2;
    return gp_Pnt((k % 4 == 0 || k == 3 ? 1 : -1) * (1 - radius) + radius * std::cos(angle),
                  (k % 4 < 2 ? 1 : -1) * (high - radius) + radius * std::sin(angle), 0);
  };
  BRepBuilderAPI_MakeWire made;
  for (int k = 0; k < 4; ++k) {
    made.Add(BRepBuilderAPI_MakeEdge(
        GC_MakeArcOfCircle(on_fillet(k, 0), on_fillet(k, 0.5), on_fillet(k, 1)).Value()));
    made.Add(BRepBuilderAPI_MakeEdge(on_fillet(k, 1), on_fillet(k + 1, 0)));
  }
  return made;
}

/// NACA's four-digit thickness about a parabolic camber line, sharp or blunt.
TopoDS_Wire airfoil(Random& random) {
  constexpr int kSide = 15;
  const double thickness = random.between(0.08, 0.2);
  const double camber = random.between(0, 0.04);
  const double edge = random.up_to(2) == 0 ? 0 : random.between(0.001, 0.005);
  const Handle(TColgp_HArray1OfPnt) points = new TColgp_HArray1OfPnt(1, 2 * kSide + 1);
  const Handle(TColStd_HArray1OfReal) parameters = new TColStd_HArray1OfReal(1, 2 * kSide + 1);
  for (int i = -kSide; i <= kSide; ++i) {
    const double x = std::pow(1.0 * i / kSide, 2);
    const double half =
        x == 1 ? 0
               : 5 * thickness *
                     (0.2969 * std::sqrt(x) - x * (0.126 + x * (0.3516 - x * (0.2843 - x * 0.1036))));
    points->SetValue(
        i + kSide + 1,
        gp_Pnt(2 * x - 0.8, 2 * (4 * camber * x * (1 - x) + (i < 0 ? 1 : -1) * (half + edge * x)), 0));
    parameters->SetValue(i + kSide + 1, i);
  }
  GeomAPI_Interpolate spline(points, parameters, false, 1e-9);
  spline.Perform();
  BRepBuilderAPI_MakeWire made(BRepBuilderAPI_MakeEdge(spline.Curve()).Edge());
  if (edge > 0) made.Add(BRepBuilderAPI_MakeEdge(points->Last(), points->First()));
  return made;
}

/// A quarter each are polygons, rounded shapes, airfoils, and all mixed. Each section has its own size,
/// place, twist, tilt and direction.
std::vector<TopoDS_Wire> sections_of(unsigned seed) {
  constexpr std::array kKinds = {polygon, rounded, airfoil};
  Random random(seed);
  std::vector<TopoDS_Wire> wires;
  gp_Vec place;
  double twist = 0;
  for (int left = 2 + random.up_to(7); left > 0; --left) {
    const TopoDS_Wire wire = kKinds[seed % 4 < 3 ? seed % 4 : random.up_to(3)](random);
    const double step = 20 * std::pow(15, random.between(0, 1));
    place.SetZ(place.Z() + step);
    for (const int axis : {1, 2})
      place.SetCoord(axis, place.Coord(axis) + step * random.between(-0.15, 0.15));
    twist += random.between(-0.2, 0.2);
    std::array<gp_Trsf, 4> moves;
    moves[0].SetTranslation(place);
    moves[1].SetRotation(gp::OX(), random.between(-0.05, 0.05));
    moves[2].SetRotation(gp::OZ(), twist);
    moves[3].SetScale(gp::Origin(), random.between(30, 60));
    const TopoDS_Shape placed =
        BRepBuilderAPI_Transform(wire, moves[0] * moves[1] * moves[2] * moves[3], true);
    wires.push_back(TopoDS::Wire(random.up_to(2) == 0 ? placed : placed.Reversed()));
  }
  return wires;
}

struct Attempt {
  TopoDS_Shape solid = {};
  std::string complaint = {};
  /// The surfaces round it, each from the first section to the last.
  std::vector<Handle(Geom_Surface)> walls = {};
};

/// The mean number of inflections of rows that start at equal steps round the first section.
double inflections_per_row(const std::vector<Handle(Geom_Surface)>& walls) {
  constexpr int kRows = 48;
  constexpr int kSteps = 400;  // Along the first section of each wall, to measure it.
  std::vector<std::tuple<double, const Geom_Surface*, double>> starts;
  double length = 0;
  for (const Handle(Geom_Surface) & wall : walls) {
    std::array<double, 4> box = {};
    wall->Bounds(box[0], box[1], box[2], box[3]);
    const auto u = [&](double i) { return std::lerp(box[0], box[1], i / kSteps); };
    for (int i = 0; i < kSteps; ++i) {
      length += wall->Value(u(i), box[2]).Distance(wall->Value(u(i + 1), box[2]));
      starts.emplace_back(length, wall.get(), u(i + 0.5));
    }
  }
  int count = 0;
  for (int row = 0; row < kRows && length > 0; ++row) {
    const auto& [way, wall, u] = *std::ranges::find_if(
        starts, [&](const auto& start) { return std::get<0>(start) >= length * (row + 0.5) / kRows; });
    count += support::inflections_of(*wall, u);
  }
  return 1.0 * count / kRows;
}

Attempt by_reparam(const std::vector<TopoDS_Wire>& wires) try {
  std::vector<reparam::Section> sections;
  sections.reserve(wires.size());
  for (const TopoDS_Wire& wire : wires)
    sections.push_back(reparam::occt::to_section(wire, fmt::format("section {}", sections.size() + 1)));
  const reparam::Loft loft =
      reparam::loft(sections, {{.tolerance = 1e-3, .domain = reparam::Domain::kUnit}}, {.solid = true});
  return {reparam::occt::to_shape(loft),
          loft.faults.empty() ? "" : loft.faults.front(),
          {reparam::occt::to_occt(loft.walls.front().surface)}};
} catch (const reparam::Error& error) {
  return {{}, error.what()};
}

Attempt by_occt(const std::vector<TopoDS_Wire>& wires) try {
  BRepOffsetAPI_ThruSections made(true);
  for (const TopoDS_Wire& wire : wires) made.AddWire(wire);
  made.Build();
  if (!made.IsDone()) return {{}, "not done"};
  Attempt attempt = {made.Shape()};
  for (TopExp_Explorer face(attempt.solid, TopAbs_FACE); face.More(); face.Next()) {
    if (!face.Current().IsSame(made.FirstShape()) && !face.Current().IsSame(made.LastShape()))
      attempt.walls.push_back(BRep_Tool::Surface(TopoDS::Face(face.Current())));
  }
  return attempt;
} catch (const Standard_Failure& failure) {
  return {{}, failure.DynamicType()->Name()};
}

void save(const std::vector<TopoDS_Wire>& wires, const std::string& path) {
  TopoDS_Compound all;
  BRep_Builder().MakeCompound(all);
  for (const TopoDS_Wire& wire : wires) BRep_Builder().Add(all, wire);
  BRepTools::Write(all, path.c_str());
}

}  // namespace

int main(int count, char** words) try {
  if (count < 4) {
    fmt::print(stderr, "usage: reparam_lofts reparam|occt|occt-quick FIRST_SEED COUNT [FOLDER]\n");
    return 2;
  }
  const bool own = std::string_view(words[1]) == "reparam";
  const auto first = static_cast<unsigned>(std::stoul(words[2]));
  std::map<std::string, int> tally;
  for (unsigned seed = first; seed < first + std::stoul(words[3]); ++seed) {
    const std::vector<TopoDS_Wire> wires = sections_of(seed);
    const std::clock_t start = std::clock();
    const Attempt attempt = own ? by_reparam(wires) : by_occt(wires);
    const std::clock_t built = std::clock();
    const std::string flaw = support::flaw_of(attempt.solid, std::string_view(words[1]) != "occt-quick");
    const char* verdict = attempt.complaint.empty() ? flaw.empty() ? "sound" : "wrong in silence"
                          : flaw.empty()            ? "reported, though OCCT finds no flaw"
                                                    : "reported";
    ++tally[verdict];
    fmt::print("{}\t{} sections\t{:.2f} s\t{:.2f} s to judge\t{:.2f} inflections\t{}\t{}\t{}\n", seed,
               wires.size(), static_cast<double>(built - start) / CLOCKS_PER_SEC,
               static_cast<double>(std::clock() - built) / CLOCKS_PER_SEC, inflections_per_row(attempt.walls),
               verdict, flaw, attempt.complaint);
    std::fflush(stdout);
    if (count > 4 && !attempt.solid.IsNull())
      BRepTools::Write(attempt.solid, fmt::format("{}/solid_{}.brep", words[4], seed).c_str());
    if (count > 4 && !(flaw + attempt.complaint).empty())
      save(wires, fmt::format("{}/sections_{}.brep", words[4], seed));
  }
  for (const auto& [verdict, number] : tally) fmt::print("{}: {}\n", verdict, number);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
} catch (const Standard_Failure& failure) {
  std::fprintf(stderr, "%s\n", failure.GetMessageString());
  return 1;
}
