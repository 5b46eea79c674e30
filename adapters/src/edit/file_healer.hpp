// Decides what `heal` changes in a file, and takes back what an importer would make a worse model of.
#pragma once

#include "edit/curve_repair.hpp"

namespace reparam::occt {

/// What an importer made of some edges and faces after the changes, compared with before.
struct Outcome {
  bool worse = false;
  bool neighbour_worse = false;  ///< Another edge of their faces is.
  bool body_worse = false;
  bool narrower = false;  ///< Their loose edges are fewer, or clearly less loose.
  std::size_t body = 0;
};

class FileHealer {
 public:
  /// The file and its inventory must outlive this. The tolerance of the options is in millimetres.
  /// `imported_gap` is the widest gap that an importer gives some edges of the file as it is.
  FileHealer(ModelFile& file, const Inventory& inventory, const CleanOptions& options,
             const std::function<double(const Topology&)>& imported_gap);

  /// Heals the surfaces and the spline curves. Without this call, only pcurves change.
  void heal_splines(const Message_ProgressRange& progress);

  /// Has the pcurves follow. A surface and all that refer to it change as one, or not at all.
  Changes changes(const Message_ProgressRange& progress);

  /// What the changes bear on.
  [[nodiscard]] std::set<EntityId> touched_faces() const;

  /// Takes back a part of what did harm, or no good. False if all may stay.
  bool restrain(const std::function<Outcome(const Topology&)>& outcome_of);

  /// The surfaces, the curves, and the number of rebuilt pcurves.
  [[nodiscard]] Report report() const;

 private:
  struct CurveState {
    double imported_gap = 0;
    std::optional<Result> healed = {};
    std::optional<CurveGeometry> geometry = {};
    std::string unreadable = {};  ///< Why it has no geometry.
    bool only_follow = false;
    bool open = true;  ///< Its repair is out of date.
    CurveRepair repair = {};

    [[nodiscard]] bool changes_curve() const { return healed && healed->certificate.changed(); }
  };

  void heal_surface(std::size_t i);
  void heal_curve(std::size_t i);
  void keep_surface(std::size_t i, std::string reason);
  void keep_curve(std::size_t i, std::string reason);
  [[nodiscard]] bool on_changed_surface(std::size_t curve) const;
  /// Returns the open curves that have something to repair, and closes the others.
  std::vector<std::size_t> load_open_curves();
  void keep_surfaces_with_unknown_pcurves();
  /// Has the bounds of the surfaces cover what their pcurves use, once those are loaded.
  void cover_overhangs();
  void take_back_one_step(std::size_t curve);
  /// Takes back the changes that are to blame at their own edges and faces.
  bool restrain_culprits(const std::function<Outcome(const Topology&)>& outcome_of);
  /// Takes back a step of every change that `suspect` holds for.
  bool restrain_all(const std::function<bool(const Topology&)>& suspect);
  [[nodiscard]] std::optional<CurveReport> curve_report(std::size_t i) const;

  ModelFile* file_;
  const Inventory* inventory_;
  CleanOptions options_;
  std::vector<SurfaceRepair> surfaces_;
  std::vector<std::vector<std::size_t>> curves_on_;  ///< Each surface.
  std::vector<CurveState> curves_;
  bool overhangs_covered_ = false;
};

}  // namespace reparam::occt
