// Compares what OCCT imports from a file before and after an edit, entity by entity. Samples decide.
#pragma once

#include <TopoDS_Face.hxx>
#include <unordered_map>

#include "edit/file_healer.hpp"
#include "shapes/body_check.hpp"

namespace reparam::occt {

/// What each entity of a file has become.
using Origins = std::map<EntityId, TopoDS_Shape>;

class ImportTrial {
 public:
  /// For the model of the file as it is. The inventory must outlive this.
  ImportTrial(const TopoDS_Shape& shape, const Origins& origins, const Inventory& inventory, double tolerance,
              int threads);

  /// The widest gap of these edges or, if the importer does not tell which they are, on these faces.
  [[nodiscard]] double gap(const Topology& topology) const;
  /// How many edges are further than the tolerance from a face.
  [[nodiscard]] std::size_t loose_edges() const;

  /// Measures these faces in the model of an edited file, for `outcome`.
  void compare(const TopoDS_Shape& shape, const Origins& origins, const std::set<EntityId>& faces);
  /// Whether the compared bodies have a new interference. If so, `outcome` finds the faces beside it worse.
  bool finds_interference(const Message_ProgressRange& progress);
  [[nodiscard]] const InterferenceGuard& guard() const { return guard_; }

  [[nodiscard]] Outcome outcome(const Topology& topology) const;

 private:
  /// Those of an edge, or of a face with the edges that belong to no entity.
  struct Faults {
    std::size_t body = 0;
    int faces = 0;
    int edges = 0;
    int invalid = 0;
    int c0 = 0;
    int off = 0;    ///< Pcurves further from their curve than the edge's tolerance.
    int loose = 0;  ///< Edges whose gap exceeds the tolerance of the run.
    int wide = 0;   ///< Edges that declare more than twice that.
    double gap = 0;
    double loose_gaps = 0;  ///< Their sum.
    bool moved = false;
  };
  using FaultTable = std::map<EntityId, Faults>;

  struct Face {
    TopoDS_Face face;  ///< Its first instance.
    EntityId entity;   ///< Zero if it is not known.
    std::size_t body;
  };
  struct Import {
    std::vector<Body> bodies;
    std::vector<Face> faces;
    std::unordered_map<const TopoDS_TShape*, EntityId> edges;
  };

  [[nodiscard]] Import label(const TopoDS_Shape& shape, const Origins& origins) const;
  /// Without `checks`, only gaps and counts.
  [[nodiscard]] FaultTable measure(const Import& model, bool checks) const;
  void mark_moves(const Import& before, const Import& after);
  /// In a way that no gain elsewhere makes up for.
  [[nodiscard]] bool is_broken(const Faults& before, const Faults& after) const;
  /// In any way. False if it was not compared.
  [[nodiscard]] bool is_worse(EntityId entity) const;
  [[nodiscard]] std::set<EntityId> known_faces(const Topology& topology) const;
  [[nodiscard]] std::set<EntityId> own_entities(const Topology& topology) const;

  const Inventory* inventory_;
  double tolerance_;
  int threads_;
  Import input_;
  FaultTable gaps_;  ///< Of all of the input.
  std::set<EntityId> compared_;
  FaultTable before_;  ///< Of the compared faces.
  FaultTable after_;
  std::set<std::size_t> worse_bodies_;
  std::set<EntityId> faces_with_worse_edge_;
  std::vector<Body> edited_bodies_;
  InterferenceGuard guard_;
};

}  // namespace reparam::occt
