// A model's outline as the page's script takes it.
#pragma once

#include "json.hpp"
#include "reparam/occt/outline.hpp"

namespace reparam::cli {

/// Its points are whole numbers from 0 to 1000 on the longest side of the model's box, which keeps a page
/// small, and a library of models small in memory.
class ModelView {
 public:
  explicit ModelView(const occt::Outline& outline);

  /// The largest edges that have at most so many points, each as x, y, z, x, y, z and so on.
  [[nodiscard]] std::vector<Value> edges(std::size_t points) const;

  /// Its lines in the same form, and a point on it in millimetres.
  [[nodiscard]] Record mark(std::size_t i) const;

 private:
  using Line = std::vector<std::int16_t>;
  struct Mark {
    std::vector<Line> lines;
    std::vector<double> point;
  };

  std::vector<Line> edges_;
  std::vector<Mark> marks_;
};

}  // namespace reparam::cli
