// Models as OCCT's translators read and write them.
#pragma once

#include <Message_ProgressRange.hxx>
#include <TDocStd_Document.hxx>
#include <TopoDS_Shape.hxx>
#include <cstdint>
#include <functional>
#include <map>

#include "io/input.hpp"
#include "reparam/occt/files.hpp"

namespace reparam::occt {

struct Model {
  Handle(TDocStd_Document) document;
  /// What a BREP file holds, which needs no document.
  TopoDS_Shape shape = {};
  double unit = 1;  ///< The file's own, in millimetres. The model itself is in millimetres.
  std::vector<Diagnostic> warnings = {};
  double uncertainty =
      0;  ///< The least that the file declares for a curve. Zero if none.  /// What was imported from each
          ///< STEP record, by its id, or from each IGES entity, by its number.
  std::map<std::uint64_t, TopoDS_Shape> origins = {};

  /// All of it.
  [[nodiscard]] TopoDS_Shape whole() const;
  /// Puts what its shapes have become in their places.
  void update(const std::function<TopoDS_Shape(const TopoDS_Shape&)>& successor);
};

/// The input is STEP, IGES or BREP.
Model import_model(const Input& input, const Message_ProgressRange& progress);

/// IGES gives the boundary of a face twice, in space and on the surface, and OCCT mixes the two. A face that
/// this has left invalid is replaced by a valid one from either boundary alone. It shares no edge, and has to
/// be sewn.
void import_invalid_faces_again(const Input& input, Model& model);

Model model_of(const std::vector<NamedCurve>& curves);

struct Export {
  std::string bytes;
  /// What had to be converted, and what the file does not carry.
  std::vector<Diagnostic> warnings = {};
  bool lacks_shapes = false;
};

/// Writes STEP, IGES or BREP, and reads the first two back to count what they hold. Curves that the format
/// lacks become splines within the tolerance, in the model too. Throws Error if a shape cannot be written.
Export export_model(Model& model, Format format, double tolerance, const Message_ProgressRange& progress);

/// Without those steps, for a model that is known to hold only splines.
std::string export_curves(const Model& model, Format format, const Message_ProgressRange& progress);

/// The warning of what curve JSON does not carry of a model.
Diagnostic json_losses(const Model& model);

}  // namespace reparam::occt
