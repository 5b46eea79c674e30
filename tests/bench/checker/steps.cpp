// Tries what users do next, and prints a row for each distinct solid, free shell and free face of a model.
//
//   valid    BRepCheck finds no fault. This is always looked at.
//   check    Nor does FreeCAD's Check geometry with "Run BOP check" ticked, in all nine modes.
//            The next five columns count its faults by kind.
//   cuts     Of three tools, those that split the body into two valid parts whose sizes add up.
//   fillets  Of up to six sharp edges of a solid at a spline, those that can be rounded.
//            The column `edges` counts the tries.
//   hollow   A solid can be shelled through its largest flat face.
//   mesh     Every face has triangles, and a solid's mesh is closed.
//
// Each step runs in a child process, as OCCT may crash or hang; that counts as a failure. -1 means that a
// step was not asked for or does not apply, and for `check` also that it gave no answer.
//
// --only picks steps. --solids-only gives shells and faces no step but `valid`. --any-edge rounds sharp edges
// of any kind, so that a body and its copy in splines get the same tries.
//
// The constants here define the manual's figures: with others, the counts no longer compare.
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <BOPAlgo_ArgumentAnalyzer.hxx>
#include <BOPAlgo_CheckResult.hxx>
#include <BOPAlgo_PaveFiller.hxx>
#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRepAlgoAPI_Common.hxx>
#include <BRepAlgoAPI_Cut.hxx>
#include <BRepBndLib.hxx>
#include <BRepBuilderAPI_Copy.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRepFilletAPI_MakeFillet.hxx>
#include <BRepGProp.hxx>
#include <BRepLib.hxx>
#include <BRepMesh_IncrementalMesh.hxx>
#include <BRepOffsetAPI_MakeThickSolid.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>
#include <BRepTools.hxx>
#include <BRep_Tool.hxx>
#include <Bnd_Box.hxx>
#include <GProp_GProps.hxx>
#include <GeomLib_IsPlanarSurface.hxx>
#include <Poly_Triangulation.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_IndexedDataMapOfShapeListOfShape.hxx>
#include <TopoDS.hxx>
#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <functional>
#include <map>
#include <optional>
#include <sstream>
#include <stdexcept>

#include "model.hpp"

namespace checker {
namespace {

// Seconds of processor time, after which a step counts as hung. They keep the public models to some 20
// minutes.
constexpr rlim_t kCheckSeconds = 60;
constexpr rlim_t kStepSeconds = 10;

constexpr int kNoAnswer = -1;

using Counts = std::array<int, 5>;

/// None if the step throws, crashes or runs out of time.
std::optional<Counts> in_child_process(rlim_t seconds, const std::function<Counts()>& step) {
  std::array<int, 2> channel = {};
  std::fflush(stdout);
  const pid_t child = pipe(channel.data()) == 0 ? fork() : -1;
  if (child < 0) throw std::runtime_error("cannot start a process");
  Counts counts = {};
  if (child == 0) {
    const rlimit limit = {seconds, seconds};
    setrlimit(RLIMIT_CPU, &limit);
    close(STDOUT_FILENO);
    try {
      counts = step();
      _exit(write(channel[1], &counts, sizeof counts) == sizeof counts ? 0 : 1);
    } catch (...) {
      _exit(1);
    }
  }
  close(channel[1]);
  const bool answered = read(channel[0], &counts, sizeof counts) == sizeof counts;
  close(channel[0]);
  waitpid(child, nullptr, 0);
  return answered ? std::optional(counts) : std::nullopt;
}

bool succeeds(const std::function<bool()>& step) {
  return in_child_process(kStepSeconds, [&] { return Counts{step()}; }) == Counts{1};
}

bool is_solid(const TopoDS_Shape& body) { return body.ShapeType() == TopAbs_SOLID; }
bool is_valid(const TopoDS_Shape& shape) { return BRepCheck_Analyzer(shape).IsValid(); }

bool has_faces_and_is_valid(const TopoDS_Shape& shape) {
  return !shape.IsNull() && TopExp_Explorer(shape, TopAbs_FACE).More() && is_valid(shape);
}

/// Sizes are compared to this share, and integrated to a hundredth of it.
constexpr double kSizeTolerance = 0.01;
constexpr double kIntegrationError = 1e-4;

double volume(const TopoDS_Shape& shape) {
  GProp_GProps sums;
  BRepGProp::VolumeProperties(shape, sums, kIntegrationError);
  return sums.Mass();
}

double area(const TopoDS_Shape& shape) {
  GProp_GProps sums;
  BRepGProp::SurfaceProperties(shape, sums, kIntegrationError);
  return sums.Mass();
}

/// C0 edges and faces, edges off their surfaces, self-intersections, small edges, and the rest.
Counts boolean_check(const TopoDS_Shape& body) {
  BOPAlgo_ArgumentAnalyzer check;
  check.SetShape1(BRepBuilderAPI_Copy(body).Shape());
  check.ArgumentTypeMode() = check.SelfInterMode() = check.SmallEdgeMode() = check.RebuildFaceMode() = true;
  check.ContinuityMode() = check.TangentMode() = check.MergeVertexMode() = check.MergeEdgeMode() = true;
  check.CurveOnSurfaceMode() = true;
  check.Perform();
  constexpr std::array kKinds = {BOPAlgo_GeomAbs_C0, BOPAlgo_InvalidCurveOnSurface, BOPAlgo_SelfIntersect,
                                 BOPAlgo_TooSmallEdge};
  Counts counts = {};
  for (const BOPAlgo_CheckResult& fault : check.GetCheckResult())
    ++counts[std::ranges::find(kKinds, fault.GetCheckStatus()) - kKinds.begin()];
  return counts;
}

struct Box {
  gp_XYZ low = {};
  gp_XYZ size = {};

  [[nodiscard]] double diagonal() const { return size.Modulus(); }
};

/// The bounding box, rounded to a grid, so that a healed body gets the same tools.
Box rounded_box(const TopoDS_Shape& body) {
  constexpr int kCells = 64;        // To the power of two below the diagonal.
  constexpr double kShift = 0.313;  // In cells, so that a round dimension is not on the edge of one.
  Bnd_Box bounds;
  BRepBndLib::AddOptimal(body, bounds, false, false);
  if (bounds.IsVoid()) return {};
  Box box = {bounds.CornerMin().XYZ(), bounds.CornerMax().XYZ() - bounds.CornerMin().XYZ()};
  const double step = std::exp2(std::floor(std::log2(box.diagonal()))) / kCells;
  for (int axis = 1; axis <= 3; ++axis) {
    box.low.SetCoord(axis, step * std::floor(box.low.Coord(axis) / step + kShift));
    box.size.SetCoord(axis, step * std::ceil(box.size.Coord(axis) / step + kShift));
  }
  return box;
}

// The three tools have shares and directions that no designer is likely to have used, so that they cross
// faces instead of touching them.

/// Across the longest side, off the middle.
TopoDS_Shape slab(const Box& box) {
  const auto& [low, size] = box;
  const int axis = size.X() >= std::max(size.Y(), size.Z()) ? 1 : size.Y() >= size.Z() ? 2 : 3;
  const gp_XYZ margin = gp_XYZ(1, 1, 1) * box.diagonal();
  gp_XYZ from = low - margin;
  gp_XYZ to = low + size + margin;
  from.SetCoord(axis, low.Coord(axis) + 0.371 * size.Coord(axis));
  to.SetCoord(axis, low.Coord(axis) + 0.583 * size.Coord(axis));
  return BRepPrimAPI_MakeBox(gp_Pnt(from), gp_Pnt(to)).Shape();
}

/// Slanted, through the middle.
TopoDS_Shape drill(const Box& box) {
  const gp_Dir along(0.31, 0.52, 0.79);
  const gp_Pnt start(box.low + box.size * 0.5 - along.XYZ() * box.diagonal());
  return BRepPrimAPI_MakeCylinder(gp_Ax2(start, along), 0.173 * box.diagonal(), 2 * box.diagonal()).Shape();
}

/// About a point near one corner.
TopoDS_Shape ball(const Box& box) {
  const gp_Ax2 axes(gp_Pnt(box.low + box.size * 0.137), gp_Dir(0.6, -0.7, 0.2));
  return BRepPrimAPI_MakeSphere(axes, 0.419 * box.diagonal()).Shape();
}

bool splits(const TopoDS_Shape& body, const TopoDS_Shape& tool) {
  TopTools_ListOfShape both;
  both.Append(body);
  both.Append(tool);
  BOPAlgo_PaveFiller crossings;
  crossings.SetArguments(both);
  crossings.Perform();
  const TopoDS_Shape outside = BRepAlgoAPI_Cut(body, tool, crossings).Shape();
  const TopoDS_Shape inside = BRepAlgoAPI_Common(body, tool, crossings).Shape();
  if (!is_valid(outside) || !is_valid(inside)) return false;
  const auto size = is_solid(body) ? volume : area;
  const double whole = size(body);
  return std::abs(size(outside) + size(inside) - whole) <= kSizeTolerance * std::abs(whole);
}

int cuts(const TopoDS_Shape& body) {
  const Box box = rounded_box(body);
  int good = 0;
  for (const auto tool : {slab, drill, ball}) good += succeeds([&] { return splits(body, tool(box)); });
  return good;
}

bool is_sharp(const TopoDS_Edge& edge, const TopoDS_Face& a, const TopoDS_Face& b) {
  constexpr double kAngle = 0.3;  // In radians. A flatter edge would get a sliver of a fillet.
  try {
    return BRepLib::ContinuityOfFaces(edge, a, b, kAngle) == GeomAbs_C0;
  } catch (const Standard_Failure&) {
    return false;
  }
}

/// Sharp edges that are splines or bound a free-form face, spread over the body.
std::vector<TopoDS_Edge> edges_to_round(const TopoDS_Shape& body, bool any_edge) {
  constexpr std::size_t kTries = 6;  // More would let the large bodies decide the total.
  TopTools_IndexedDataMapOfShapeListOfShape faces;
  TopExp::MapShapesAndUniqueAncestors(body, TopAbs_EDGE, TopAbs_FACE, faces);
  std::vector<TopoDS_Edge> sharp;
  for (int i = 1; i <= faces.Extent(); ++i) {
    const TopoDS_Edge& edge = TopoDS::Edge(faces.FindKey(i));
    if (faces(i).Extent() != 2 || BRep_Tool::Degenerated(edge)) continue;
    const TopoDS_Face& a = TopoDS::Face(faces(i).First());
    const TopoDS_Face& b = TopoDS::Face(faces(i).Last());
    const bool spline =
        BRepAdaptor_Curve(edge).GetType() == GeomAbs_BSplineCurve ||
        std::max(BRepAdaptor_Surface(a).GetType(), BRepAdaptor_Surface(b).GetType()) > GeomAbs_Torus;
    if ((spline || any_edge) && is_sharp(edge, a, b)) sharp.push_back(edge);
  }
  std::vector<TopoDS_Edge> chosen(std::min(kTries, sharp.size()));
  for (std::size_t k = 0; k < chosen.size(); ++k)
    chosen[k] = sharp[(2 * k + 1) * sharp.size() / (2 * chosen.size())];
  return chosen;
}

/// The successes, and the tries.
std::pair<int, int> fillets(const TopoDS_Shape& body, bool any_edge) {
  constexpr double kRadius = 2e-3;  // Of the diagonal: small, so that a fillet has room on most faces.
  const std::vector<TopoDS_Edge> edges = edges_to_round(body, any_edge);
  const double radius = kRadius * rounded_box(body).diagonal();
  int good = 0;
  for (const TopoDS_Edge& edge : edges) {
    good += succeeds([&] {
      BRepFilletAPI_MakeFillet maker(body);
      maker.Add(radius, edge);
      return has_faces_and_is_valid(maker.Shape());
    });
  }
  return {good, static_cast<int>(edges.size())};
}

/// Of those that are about as large, the first, so that roundoff does not choose. Null if there is none.
TopoDS_Shape largest_flat_face(const TopoDS_Shape& body) {
  constexpr double kFlatness = 1e-5;  // In mm. It takes in planes that are written as splines.
  TopoDS_Shape found;
  double largest = 0;
  for (TopExp_Explorer faces(body, TopAbs_FACE); faces.More(); faces.Next()) {
    const TopoDS_Face& face = TopoDS::Face(faces.Current());
    if (!GeomLib_IsPlanarSurface(BRep_Tool::Surface(face), kFlatness).IsPlanar()) continue;
    if (const double size = area(face); size > (1 + kSizeTolerance) * largest) {
      largest = size;
      found = face;
    }
  }
  return found;
}

int hollow(const TopoDS_Shape& body) {
  constexpr int kMostFaces = 200;      // A larger body would mostly measure the time limit.
  constexpr double kWall = 1e-3;       // Of the diagonal: thin, so that it fits into most features.
  constexpr double kTolerance = 1e-4;  // In mm, as reparam's default.
  constexpr double kMostLeft = 0.9;    // Of the volume. OCCT may hand back the body as it was.
  if (sub_shapes(body, TopAbs_FACE).Extent() > kMostFaces) return kNoAnswer;
  const TopoDS_Shape opening = largest_flat_face(body);
  if (opening.IsNull()) return kNoAnswer;
  return succeeds([&] {
    TopTools_ListOfShape removed;
    removed.Append(opening);
    BRepOffsetAPI_MakeThickSolid maker;
    maker.MakeThickSolidByJoin(body, removed, -kWall * rounded_box(body).diagonal(), kTolerance);
    if (!has_faces_and_is_valid(maker.Shape())) return false;
    const double left = volume(maker.Shape());
    return left > 0 && left < kMostLeft * volume(body);
  });
}

bool meshes(const TopoDS_Shape& body) {
  constexpr double kDeflection = 1e-3;  // Of the diagonal.
  constexpr double kAngle = 0.5;        // In radians: OCCT's default.
  BRepTools::Clean(body);
  const BRepMesh_IncrementalMesh mesher(body, kDeflection * rounded_box(body).diagonal(), false, kAngle);
  using Node = std::array<float, 3>;  // As an STL file holds it.
  std::map<std::pair<Node, Node>, int> sides;
  for (TopExp_Explorer faces(body, TopAbs_FACE); faces.More(); faces.Next()) {
    TopLoc_Location place;
    const Handle(Poly_Triangulation) mesh = BRep_Tool::Triangulation(TopoDS::Face(faces.Current()), place);
    if (!mesh || mesh->NbTriangles() == 0) return false;
    for (int t = 1; t <= mesh->NbTriangles(); ++t) {
      std::array<Node, 3> corners = {};
      for (int k = 0; k < 3; ++k) {
        const gp_Pnt at = mesh->Node(mesh->Triangle(t)(k + 1)).Transformed(place);
        corners[k] = {static_cast<float>(at.X()), static_cast<float>(at.Y()), static_cast<float>(at.Z())};
      }
      for (int k = 0; k < 3; ++k) {
        if (corners[k] != corners[(k + 1) % 3]) ++sides[std::minmax(corners[k], corners[(k + 1) % 3])];
      }
    }
  }
  return !is_solid(body) || std::ranges::all_of(sides, [](const auto& side) { return side.second % 2 == 0; });
}

struct Options {
  std::set<std::string> steps = {"valid", "check", "cuts", "fillets", "hollow", "mesh"};
  bool any_edge = false;
  bool solids_only = false;
  Arguments models = {};
};

/// Without models if a word is wrong.
Options options_from(const Arguments& words) {
  Options options;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (words[i] == "--any-edge") {
      options.any_edge = true;
    } else if (words[i] == "--solids-only") {
      options.solids_only = true;
    } else if (words[i] == "--only" && i + 1 < words.size()) {
      options.steps.clear();
      std::istringstream list(words[++i]);
      for (std::string step; std::getline(list, step, ',');) options.steps.insert(step);
      if (!std::ranges::includes(Options().steps, options.steps)) return {};
    } else if (words[i].starts_with('-')) {
      return {};
    } else {
      options.models.push_back(words[i]);
    }
  }
  return options;
}

void print_body(const TopoDS_Shape& body, const Options& options) {
  const bool solid = is_solid(body);
  const auto wanted = [&](const char* step) {
    return options.steps.contains(step) && (solid || !options.solids_only);
  };
  const bool valid = is_valid(body);
  std::optional<Counts> faults;
  if (wanted("check")) faults = in_child_process(kCheckSeconds, [&] { return boolean_check(body); });
  const char* kind = solid ? "solid" : body.ShapeType() == TopAbs_SHELL ? "shell" : "face";
  std::printf("\t%s\t%d\t%d\t%d", kind, sub_shapes(body, TopAbs_FACE).Extent(), valid,
              faults ? valid && *faults == Counts{} : kNoAnswer);
  for (const int count : faults.value_or(Counts{})) std::printf("\t%d", count);
  const auto [rounded, tried] =
      wanted("fillets") && solid ? fillets(body, options.any_edge) : std::pair{0, 0};
  std::printf("\t%d\t%d\t%d", wanted("cuts") ? cuts(body) : kNoAnswer, rounded, tried);
  std::printf("\t%d", wanted("hollow") && solid ? hollow(body) : kNoAnswer);
  std::printf("\t%d\n", wanted("mesh") ? succeeds([&] { return meshes(body); }) : kNoAnswer);
}

/// The solids, the shells outside them and the faces outside those, each once however often it is instanced.
std::vector<TopoDS_Shape> bodies_of(const TopoDS_Shape& shape) {
  std::vector<TopoDS_Shape> found;
  std::set<const TopoDS_TShape*> seen;
  for (const auto& [type, outside] :
       {std::pair{TopAbs_SOLID, TopAbs_SHAPE}, {TopAbs_SHELL, TopAbs_SOLID}, {TopAbs_FACE, TopAbs_SHELL}}) {
    for (TopExp_Explorer bodies(shape, type, outside); bodies.More(); bodies.Next()) {
      if (seen.insert(bodies.Current().TShape().get()).second) found.push_back(bodies.Current());
    }
  }
  return found;
}

int try_steps(const Arguments& words) {
  const Options options = options_from(words);
  if (options.models.empty())
    return usage(
        "reparam_steps [--only valid,check,cuts,fillets,hollow,mesh] [--solids-only] [--any-edge] MODEL...");
  std::puts(
      "model\tbody\tkind\tfaces\tvalid\tcheck\tc0\toff_surface\tself_crossing\tsmall_edges\tother\t"
      "cuts\tfillets\tedges\thollow\tmesh");
  for (const std::string& path : options.models) {
    int number = 0;
    for (const TopoDS_Shape& body : bodies_of(load(path).shape)) {
      std::printf("%s\t%d", file_name(path).c_str(), ++number);
      print_body(body, options);
    }
  }
  return 0;
}

}  // namespace
}  // namespace checker

int main(int count, char** words) { return checker::run(checker::try_steps, count, words); }
