// A light wireframe of a model, to show where the curves and faces of a report lie.
#pragma once

#include <filesystem>
#include <memory>
#include <span>

#include "reparam/occt/api.hpp"
#include "reparam/occt/report.hpp"

namespace reparam::occt {

/// In millimetres, where the model's assembly places it.
using Polyline = std::vector<Point>;

/// A line of a report of `inspect_file`, `clean_file` or `heal_file`.
struct Sought {
  CurveName id;
  const Curve* curve = nullptr;  ///< As it was before, if the line has one.
};

struct Outline {
  std::vector<Polyline> edges = {};  ///< The largest first. Of a large model, the small ones are left out.
  /// The edges of each thing that was sought, in all its instances. None if OCCT imports no shape from it.
  std::vector<std::vector<Polyline>> marks = {};
};

class REPARAM_OCCT_API Outliner {
 public:
  /// Reads the file now, so that it may be replaced before `outline` is called. Throws Error if it cannot.
  explicit Outliner(const std::filesystem::path& path);

  /// Imports the model. The edges have at most so many points in all, and so has each mark.
  [[nodiscard]] Outline outline(std::span<const Sought> sought, std::size_t edge_points,
                                std::size_t mark_points) const;

 private:
  struct State;
  std::shared_ptr<const State> state_;
};

}  // namespace reparam::occt
