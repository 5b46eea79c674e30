#include "shapes/body_check.hpp"

#include <fmt/format.h>

#include <BOPAlgo_ArgumentAnalyzer.hxx>
#include <BOPAlgo_CheckResult.hxx>
#include <BOPAlgo_CheckerSI.hxx>
#include <BOPDS_DS.hxx>
#include <BRepBuilderAPI_Copy.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Message_ProgressIndicator.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>
#include <TopoDS_Iterator.hxx>
#include <algorithm>
#include <array>
#include <ctime>
#include <map>
#include <sstream>

#include "batch/parallel.hpp"
#include "platform/isolation.hpp"
#include "platform/occt_version.hpp"
#include "reparam/occt/report.hpp"
#include "say.hpp"
#include "shapes/topology.hpp"

namespace reparam::occt {
namespace {

/// Seconds. A longer budget checks more bodies with large free-form faces, and has users wait for them.
double budget_for(const TopoDS_Shape& body) {
  constexpr double kPerBody = 5;
  constexpr double kPerFace = 0.05;
  return kPerBody + kPerFace * static_cast<double>(all_of(body, TopAbs_FACE).size());
}

/// Stops OCCT between two steps once the time is up, for systems that cannot end a job from outside.
class Deadline final : public Message_ProgressIndicator {
 public:
  explicit Deadline(double seconds) : end_(now() + seconds) {}
  bool UserBreak() override { return now() > end_; }
  void Show(const Message_ProgressScope& /*scope*/, bool /*forced*/) override {}

 private:
  static double now() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }
  double end_;
};

/// The Boolean check crashes on an edge without a curve, and on a face that is only a mesh.
bool has_all_geometry(const TopoDS_Shape& body) {
  TopLoc_Location location;
  Interval range;
  const auto has_surface = [&](const TopoDS_Shape& face) {
    return !BRep_Tool::Surface(TopoDS::Face(face), location).IsNull();
  };
  const auto is_complete = [&](const TopoDS_Shape& edge) {
    return BRep_Tool::Degenerated(TopoDS::Edge(edge)) ||
           !BRep_Tool::Curve(TopoDS::Edge(edge), location, range.lower, range.upper).IsNull();
  };
  return std::ranges::all_of(all_of(body, TopAbs_FACE), has_surface) &&
         std::ranges::all_of(all_of(body, TopAbs_EDGE), is_complete);
}

/// The Boolean check's own search, but only as far as edges and vertices meet one another or faces.
std::string edge_interferences(const TopoDS_Shape& body, const platform::IndexedShapes& numbers,
                               const Message_ProgressRange& progress) {
  constexpr int kUpToEdgesOnFaces = 4;
  NCollection_List<TopoDS_Shape> arguments;
  arguments.Append(body);
  BOPAlgo_CheckerSI search;
  search.SetArguments(arguments);
  search.SetNonDestructive(true);
  search.SetLevelOfCheck(kUpToEdgesOnFaces);
  search.Perform(progress);
  const BOPDS_DS& found = *search.PDS();
  std::string lines;
  for (auto pair = found.Interferences().cbegin(); pair != found.Interferences().cend(); ++pair) {
    std::array<int, 2> parts{};
    pair->Indices(parts[0], parts[1]);
    if (found.IsNewShape(parts[0]) || found.IsNewShape(parts[1])) continue;
    for (int& part : parts) part = numbers.FindIndex(found.Shape(part));
    std::ranges::sort(parts);
    lines += fmt::format("{} {}\n", static_cast<int>(BOPAlgo_SelfIntersect), fmt::join(parts, " "));
  }
  return lines;
}

/// The reshaped faces of a body, before and after. Null if there are none.
InterferenceGuard::Pair reshaped_faces(const InterferenceGuard::Pair& body) {
  const std::vector<TopoDS_Shape> before = all_of(body.before, TopAbs_FACE);
  const std::vector<TopoDS_Shape> after = all_of(body.after, TopAbs_FACE);
  InterferenceGuard::Pair faces;
  const auto add = [](TopoDS_Shape& all, const TopoDS_Shape& face) {
    TopoDS_Compound compound;
    if (all.IsNull()) BRep_Builder().MakeCompound(compound);
    if (all.IsNull()) all = compound;
    TopoDS_Shape copy = face.EmptyCopied();  // Adding the face itself would change its flags.
    for (TopoDS_Iterator wires(face); wires.More(); wires.Next()) BRep_Builder().Add(copy, wires.Value());
    BRep_Builder().Add(all, copy);
  };
  for (std::size_t i = 0; i < std::min(before.size(), after.size()); ++i) {
    if (!body.is_reshaped(before[i])) continue;
    add(faces.before, before[i]);
    add(faces.after, after[i]);
  }
  return faces;
}

/// A line for each fault: its kind, and its parts. Throws Cancelled once the time is up.
std::string fault_lines(const TopoDS_Shape& body, const BodyChecks& checks, double seconds) {
  if (!has_all_geometry(body)) return fmt::format("{}\n", BodyFault::kInvalid);
  std::string lines = checks.validity && !is_valid(body) ? fmt::format("{}\n", BodyFault::kInvalid) : "";
  const TopoDS_Shape copy = BRepBuilderAPI_Copy(body).Shape();  // Intersecting may change tolerances.
  BOPAlgo_ArgumentAnalyzer check;
  check.SetShape1(copy);
  check.ContinuityMode() = check.CurveOnSurfaceMode() = checks.geometry;
  check.ArgumentTypeMode() = check.RebuildFaceMode() = check.TangentMode() = checks.geometry;
  check.MergeVertexMode() = check.MergeEdgeMode() = checks.geometry;
  check.SmallEdgeMode() = checks.interference;
  check.SelfInterMode() = checks.interference && checks.face_pairs;
  const Handle(Deadline) deadline = new Deadline(seconds);
  check.Perform(deadline->Start());
  platform::IndexedShapes numbers;
  TopExp::MapShapes(copy, numbers);
  if (checks.interference && !checks.face_pairs)
    lines += edge_interferences(copy, numbers, deadline->Start());
  if (deadline->UserBreak()) throw Cancelled();
  for (const BOPAlgo_CheckResult& fault : check.GetCheckResult()) {
    std::vector<int> parts;
    for (const TopoDS_Shape& part : fault.GetFaultyShapes1()) parts.push_back(numbers.FindIndex(part));
    std::ranges::sort(parts);
    lines += fmt::format("{} {}\n", static_cast<int>(fault.GetCheckStatus()), fmt::join(parts, " "));
  }
  return lines;
}

std::vector<BodyFault> faults_in(const std::string& text) {
  std::vector<BodyFault> faults;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    std::istringstream numbers(line);
    numbers >> faults.emplace_back().kind;
    for (int part = 0; numbers >> part;) faults.back().parts.push_back(part);
  }
  return faults;
}

/// A fault that names no face, edge or vertex is one of the whole body.
void add_parts(const BodyFault& fault, const platform::IndexedShapes& numbered,
               std::vector<TopoDS_Shape>& parts) {
  const std::size_t known = parts.size();
  for (const int number : fault.parts) {
    if (number >= 1 && number <= numbered.Extent() && numbered(number).ShapeType() >= TopAbs_FACE)
      parts.push_back(numbered(number));
  }
  if (parts.size() == known) parts.push_back(numbered(1));
}

}  // namespace

std::vector<Body> bodies_of(const TopoDS_Shape& shape) {
  std::vector<Body> bodies;
  std::map<std::pair<const TopoDS_TShape*, double>, std::size_t> known;
  for (const auto& [type, outside] : {std::pair{TopAbs_SOLID, TopAbs_SHAPE},
                                      {TopAbs_SHELL, TopAbs_SOLID},
                                      {TopAbs_FACE, TopAbs_SHELL},
                                      {TopAbs_WIRE, TopAbs_FACE},
                                      {TopAbs_EDGE, TopAbs_WIRE}}) {
    for (TopExp_Explorer all(shape, type, outside); all.More(); all.Next()) {
      const TopoDS_Shape& body = all.Current();
      const auto [slot, fresh] = known.try_emplace(
          {body.TShape().get(), body.Location().Transformation().ScaleFactor()}, bodies.size());
      if (fresh) bodies.push_back({body, 0});
      ++bodies[slot->second].instances;
    }
  }
  return bodies;
}

std::vector<BodyFaults> check_bodies(const std::vector<TopoDS_Shape>& bodies, const BodyChecks& checks,
                                     int threads, const Message_ProgressRange& progress) {
  std::vector<double> seconds;
  seconds.reserve(bodies.size());
  for (const TopoDS_Shape& body : bodies) seconds.push_back(checks.patience * budget_for(body));
  const std::vector<std::optional<std::string>> answers = platform::run_isolated(
      {seconds, [&](std::size_t i) { return fault_lines(bodies[i], checks, seconds[i]); },
       [&] { return progress.UserBreak(); }, cores_for(threads)});
  if (progress.UserBreak()) throw Cancelled();
  std::vector<BodyFaults> found;
  found.reserve(answers.size());
  for (const std::optional<std::string>& answer : answers)
    found.push_back(answer ? BodyFaults(faults_in(*answer)) : std::nullopt);
  return found;
}

void InterferenceGuard::search(const std::vector<Pair>& pairs, const std::vector<Pair>& bodies,
                               bool face_pairs, std::vector<std::vector<TopoDS_Shape>>& parts,
                               const Message_ProgressRange& progress) {
  std::vector<std::size_t> open;
  const auto check = [&](TopoDS_Shape Pair::*version) {
    std::vector<TopoDS_Shape> shapes;
    shapes.reserve(open.size());
    for (const std::size_t i : open) shapes.push_back(pairs[i].*version);
    const BodyChecks checks = {.validity = !face_pairs, .geometry = false, .face_pairs = face_pairs};
    std::vector<BodyFaults> found = check_bodies(shapes, checks, threads_, progress);
    std::vector<BodyFaults> by_pair(pairs.size());
    for (std::size_t k = 0; k < open.size(); ++k) {
      if (!found[k]) unchecked_.insert(bodies[open[k]].before.TShape());
      by_pair[open[k]] = std::move(found[k]);
    }
    return by_pair;
  };
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    if (!pairs[i].before.IsNull()) open.push_back(i);
  }
  const std::vector<BodyFaults> after = check(&Pair::after);
  // Most results have no fault, and then those of the input do not matter.
  std::erase_if(open, [&](std::size_t i) { return !after[i] || after[i]->empty(); });
  const std::vector<BodyFaults> before = check(&Pair::before);
  for (const std::size_t i : open) {
    platform::IndexedShapes numbered;
    TopExp::MapShapes(pairs[i].before, numbered);
    for (const BodyFault& fault : *after[i]) {
      if (before[i] && std::ranges::count(*before[i], fault) == 0) add_parts(fault, numbered, parts[i]);
    }
  }
}

std::vector<TopoDS_Shape> InterferenceGuard::harmed_parts(const std::vector<Pair>& all,
                                                          const Message_ProgressRange& progress) {
  std::vector<Pair> bodies;
  std::ranges::copy_if(all, std::back_inserter(bodies), [&](const Pair& body) {
    return !body.after.IsSame(body.before) && !settled_.contains(body.before.TShape());
  });
  std::vector<std::vector<TopoDS_Shape>> parts(bodies.size());
  search(bodies, bodies, false, parts, progress);
  std::vector<Pair> faces(bodies.size());
  for (std::size_t i = 0; i < bodies.size(); ++i) {
    if (parts[i].empty() && !unchecked_.contains(bodies[i].before.TShape()))
      faces[i] = reshaped_faces(bodies[i]);
  }
  search(faces, bodies, true, parts, progress);
  std::vector<TopoDS_Shape> found;
  for (std::size_t i = 0; i < bodies.size(); ++i) {
    if (parts[i].empty()) settled_.insert(bodies[i].before.TShape());
    found.insert(found.end(), parts[i].begin(), parts[i].end());
  }
  found_any_ = found_any_ || !found.empty();
  return found;
}

std::vector<Diagnostic> InterferenceGuard::warnings() const {
  if (unchecked_.empty()) return {};
  return {say("interference-search-ran-out", unchecked_.size())};
}

}  // namespace reparam::occt
