// Whether cleaning helps or harms what OCCT does next: meshing, a Boolean cut, and the Boolean argument
// check. Usage: reparam_downstream MODEL_OR_FOLDER...    It fails if something succeeded before cleaning, but
// not after.
#include <fmt/core.h>
#include <sys/wait.h>
#include <unistd.h>

#include <BOPAlgo_ArgumentAnalyzer.hxx>
#include <BRepAlgoAPI_Cut.hxx>
#include <BRepBndLib.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRepMesh_IncrementalMesh.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRep_Tool.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <set>

#include "io/input.hpp"
#include "models.hpp"
#include "reparam/occt/files.hpp"
#include "reparam/occt/shapes.hpp"

namespace {

bool meshes(const TopoDS_Shape& solid, const Bnd_Box& box) {
  const BRepMesh_IncrementalMesh mesher(solid, 1e-3 * std::sqrt(box.SquareExtent()));
  for (TopExp_Explorer faces(solid, TopAbs_FACE); faces.More(); faces.Next()) {
    if (TopLoc_Location place; BRep_Tool::Triangulation(TopoDS::Face(faces.Current()), place).IsNull())
      return false;
  }
  return mesher.IsDone();
}

/// Takes a corner of the box away, at shares that no designer is likely to have used.
bool cuts(const TopoDS_Shape& solid, const Bnd_Box& box) {
  const gp_XYZ size = box.CornerMax().XYZ() - box.CornerMin().XYZ();
  const gp_XYZ from = box.CornerMin().XYZ() + gp_XYZ(0.4371 * size.X(), 0.3853 * size.Y(), 0.2917 * size.Z());
  BRepAlgoAPI_Cut cut(solid, BRepPrimAPI_MakeBox(from, gp_Pnt(from + size + gp_XYZ(1, 1, 1))).Shape());
  return !cut.HasErrors() && TopExp_Explorer(cut.Shape(), TopAbs_SOLID).More() &&
         BRepCheck_Analyzer(cut.Shape()).IsValid();
}

bool passes_check(const TopoDS_Shape& solid, const Bnd_Box& /*box*/) {
  BOPAlgo_ArgumentAnalyzer analyzer;
  analyzer.SetShape1(solid);
  analyzer.ArgumentTypeMode() = analyzer.SelfInterMode() = analyzer.SmallEdgeMode() =
      analyzer.ContinuityMode() = true;
  analyzer.StopOnFirstFaulty() = true;
  analyzer.Perform();
  return !analyzer.HasFaulty();
}

struct Trial {
  const char* name;
  bool (*run)(const TopoDS_Shape&, const Bnd_Box&);
  std::array<std::array<int, 2>, 2> counts = {};  ///< By success before, and after.

  /// In a process of its own, where it can neither change the solid nor hang the others.
  [[nodiscard]] bool succeeds(const TopoDS_Shape& solid, const Bnd_Box& box) const {
    constexpr unsigned kSeconds = 120;
    std::fflush(stdout);
    if (fork() == 0) {
      alarm(kSeconds);
      try {
        _exit(run(solid, box) ? 0 : 1);
      } catch (...) {
        _exit(1);
      }
    }
    int status = 1;
    wait(&status);
    return status == 0;
  }
};

std::vector<TopoDS_Shape> solids_of(const TopoDS_Shape& shape) {
  std::vector<TopoDS_Shape> found;
  std::set<const TopoDS_TShape*> seen;
  for (TopExp_Explorer solids(shape, TopAbs_SOLID); solids.More(); solids.Next()) {
    if (seen.insert(solids.Current().TShape().get()).second) found.push_back(solids.Current());
  }
  return found;
}

/// One for each trial.
using Successes = std::vector<bool>;

/// One way to clean, and how its results fared.
struct Route {
  const char* name;
  std::array<Trial, 3> trials = {{{"meshing", meshes}, {"cut", cuts}, {"argument check", passes_check}}};

  [[nodiscard]] Successes successes(const TopoDS_Shape& solid, const Bnd_Box& box) const {
    Successes found;
    for (const Trial& trial : trials) found.push_back(trial.succeeds(solid, box));
    return found;
  }

  void compare(const std::string& title, const Successes& was, const TopoDS_Shape& after,
               const Bnd_Box& box) {
    const Successes is = successes(after, box);
    for (std::size_t k = 0; k < trials.size(); ++k) {
      ++trials[k].counts[was[k] ? 1 : 0][is[k] ? 1 : 0];
      if (was[k] != is[k])
        fmt::print("{}, {}: {} {}\n", title, name, trials[k].name, is[k] ? "now succeeds" : "NOW FAILS");
    }
  }

  /// Returns how many trials now fail.
  [[nodiscard]] int report() const {
    int harmed = 0;
    for (const auto& [trial, run, counts] : trials) {
      fmt::print("{}, {}: {} still succeed, {} now succeed, {} now fail, {} still fail\n", name, trial,
                 counts[1][1], counts[0][1], counts[1][0], counts[0][0]);
      harmed += counts[1][0];
    }
    return harmed;
  }
};

/// The solids of the file after an edit. None if its format is not edited.
std::vector<TopoDS_Shape> edited_solids(const std::filesystem::path& model) {
  if (reparam::occt::format_of(model) == reparam::occt::Format::kBrep) return {};
  const bench::Scratch output(model.extension().string());
  reparam::occt::clean_file(model, output.path, {.clean = {.threads = 1}});
  return solids_of(bench::load(output.path));
}

}  // namespace

int main(int count, char** words) try {
  Route shapes = {"as a shape"};
  Route files = {"as a file"};
  const bench::Paths models = bench::models_in(count, words);
  for (const auto& model : models) {
    const std::vector<TopoDS_Shape> solids = solids_of(bench::load(model));
    const std::vector<TopoDS_Shape> edited = edited_solids(model);
    for (std::size_t i = 0; i < solids.size(); ++i) {
      const std::string title = fmt::format("{}, solid {}", model.filename().string(), i + 1);
      const TopoDS_Shape after = reparam::occt::clean(solids[i], {.threads = 1}).shape;
      if (after.IsSame(solids[i])) continue;
      Bnd_Box box;
      BRepBndLib::AddOptimal(solids[i], box, false);
      const Successes before = shapes.successes(solids[i], box);
      shapes.compare(title, before, after, box);
      if (!edited.empty()) files.compare(title, before, edited.at(i), box);
    }
  }
  int harmed = shapes.report();
  harmed += files.report();
  return models.empty() ? 2 : std::min(harmed, 1);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
