// A file stores no tolerances, and OCCT's importers make or replace some of its pcurves. So whether an edit
// helps is seen only by importing the result. The trial compares the two imports entity by entity, at
// samples.
#pragma once

#include <functional>
#include "edit/file_source.hpp"
#include "repair/pipeline.hpp"
#include "verify/imported_part.hpp"

namespace reparam::occt {

/// Imports those parts of a file's text that hold some faces, or with null all of them.
using PartImporter = std::function<std::vector<PartShape>(
    std::string_view text, const std::set<EntityId>* faces, const Message_ProgressRange& progress)>;

class ImportTrial {
 public:
  /// Unless it is `thorough`, it does not search for self-intersections, which takes most of the time.
  ImportTrial(std::string text, PartImporter importer, int threads, bool thorough = true);

  /// The file as it is by now.
  [[nodiscard]] const std::string& text() const { return text_; }

  /// Imports all of it. Otherwise a part is imported only once a change bears on it.
  void import_all(const Message_ProgressRange& progress);
  [[nodiscard]] double diagonal() const;
  /// Tells each curve what the importer has made of it.
  void annotate(Inventory& inventory) const;
  /// Tells each surface which part of it the faces use.
  void annotate_surfaces(Inventory& inventory) const;

  /// Compares the file with another that has the same entities, and also has these changes. Both have been
  /// imported in full.
  std::vector<Harm> compare(const ImportTrial& other, Inventory& inventory, double tolerance,
                            const Changes& changes, InterferenceGuard& guard,
                            const Message_ProgressRange& progress);

  /// The file is the one of `text()`.
  std::vector<Harm> examine(FileSource& file, double tolerance, const Changes& changes,
                            const Message_ProgressRange& progress);
  /// The changes that were examined last become a part of the file.
  void accept();

  /// The distinct edges of the parts that have been imported.
  [[nodiscard]] std::vector<EdgeFigures> edges() const;
  [[nodiscard]] std::vector<Diagnostic> warnings() const;
  [[nodiscard]] bool found_interference() const { return guard_.found_any(); }

 private:
  class Comparison;

  void add_originals(const std::set<EntityId>* faces, const Message_ProgressRange& progress);
  [[nodiscard]] const Faults* original(EntityId entity) const;
  /// The edges of a curve or, if the importer does not tell which they are, its faces.
  [[nodiscard]] const std::set<EntityId>& own_entities(const Topology& topology) const;

  std::string text_;
  PartImporter importer_;
  int threads_;
  bool thorough_;
  InterferenceGuard guard_;
  std::map<EntityId, ImportedPart> before_;  ///< By the entity of each part.
  std::map<EntityId, EntityId> part_of_;     ///< For each of their edges and faces.
  std::set<EntityId> sought_;                ///< The faces whose parts have been looked for.
  bool complete_ = false;
  Diagnostic failure_;  ///< Why they could not be imported, if they could not.

  Changes examined_;
  std::string edited_;                      ///< The text with those changes.
  std::map<EntityId, ImportedPart> after_;  ///< The parts that they bear on.
};

}  // namespace reparam::occt
