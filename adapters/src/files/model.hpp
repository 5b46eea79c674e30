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
  std::vector<std::string> warnings = {};
  double uncertainty = 0;  ///< The least that the file declares for a curve. Zero if none.
  /// What was imported from each STEP record, by its id, or from each IGES entity, by its number.
  std::map<std::uint64_t, TopoDS_Shape> origins = {};

  /// All of it.
  [[nodiscard]] TopoDS_Shape whole() const;
  /// Puts what its shapes have become in their places.
  void update(const std::function<TopoDS_Shape(const TopoDS_Shape&)>& successor);
};

/// The input is STEP, IGES or BREP.
Model import_model(const Input& input, const Message_ProgressRange& progress);

Model model_of(const std::vector<NamedCurve>& curves);

/// The format is STEP, IGES or BREP.
std::string export_model(const Model& model, Format format, const Message_ProgressRange& progress);

/// What a file that was written from this model does not carry of it. Empty if it carries all.
std::string losses(const Model& model, Format format, const std::string& written);

}  // namespace reparam::occt
