// A file whose curves are changed where they stand, leaving the rest of it alone.
#pragma once

#include <memory>

#include "batch/batch.hpp"

namespace reparam::occt {

/// What a file holds.
struct Contents {
  std::vector<Job> jobs = {};
  double diagonal = 0;
  std::vector<std::string> warnings = {};
  /// The name and the fault of each curve of a model that cannot be read, and so has no job.
  std::vector<std::string> broken_curves = {};

  /// Runs `action`, which reads a curve. An Error from it is noted, and spares the rest of the model.
  void try_reading(const CurveName& id, const std::function<void()>& action) {
    try {
      naming(id, action);
    } catch (const Error& error) {
      broken_curves.emplace_back(error.what());
    }
  }
};

class CurveFile {
 public:
  virtual ~CurveFile() = default;

  /// Called once. Throws Error for a broken curve only if the file is a mere list of curves.
  virtual Contents read(const CleanOptions& options) = 0;

  /// As for `SideSource`.
  virtual std::vector<Pcurve> pcurves(std::size_t job, double error) = 0;

  /// The other faces of the job, once its pcurves have been asked for.
  virtual std::vector<BareFace> bare_faces(std::size_t /*job*/) { return {}; }

  /// Takes back the results that this file cannot hold. Returns warnings about the others.
  virtual std::vector<std::string> review(Batch& /*batch*/) { return {}; }

  /// The file's text with the batch's results in it.
  [[nodiscard]] virtual std::string written(const Batch& batch) const = 0;
};

}  // namespace reparam::occt
