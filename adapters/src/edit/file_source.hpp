// A file whose curves and surfaces are changed where they stand, leaving the rest of it alone.
#pragma once

#include "repair/changes.hpp"

namespace reparam::occt {

class FileSource : public Source {
 public:
  [[nodiscard]] Diagnostic surface_objection(const Handle(Geom_Surface) & surface) const override;

  /// The file's text with the changes in it.
  [[nodiscard]] virtual std::string written(const Changes& changes) const = 0;

  /// What the changes may mean for the programs that read the file.
  [[nodiscard]] virtual std::vector<Diagnostic> warnings_about(const Changes& /*changes*/) const {
    return {};
  }
};

}  // namespace reparam::occt
