#include "model_view.hpp"

#include <algorithm>
#include <cmath>

namespace reparam::cli {
namespace {

class Grid {
 public:
  explicit Grid(const occt::Outline& outline) {
    Point highest = {-INFINITY, -INFINITY, -INFINITY};
    const auto add = [&](const std::vector<occt::Polyline>& lines) {
      for (const occt::Polyline& line : lines) {
        for (const Point& point : line) {
          for (std::size_t k = 0; k < 3; ++k) {
            lowest_[k] = std::min(lowest_[k], point[k]);
            highest[k] = std::max(highest[k], point[k]);
            size_ = std::max(size_, highest[k] - lowest_[k]);
          }
        }
      }
    };
    add(outline.edges);
    std::ranges::for_each(outline.marks, add);
  }

  [[nodiscard]] std::vector<std::vector<std::int16_t>> operator()(
      const std::vector<occt::Polyline>& lines) const {
    constexpr double kSteps = 1000;  // Three to a pixel.
    std::vector<std::vector<std::int16_t>> out;
    for (const occt::Polyline& line : lines) {
      std::vector<std::int16_t>& numbers = out.emplace_back();
      for (const Point& point : line) {
        for (std::size_t k = 0; k < 3; ++k)
          numbers.push_back(
              static_cast<std::int16_t>(std::lround(kSteps * ((point[k] - lowest_[k]) / size_))));
      }
    }
    return out;
  }

 private:
  Point lowest_ = {INFINITY, INFINITY, INFINITY};
  double size_ = 1e-300;  ///< Not 0, so that a model that is a point divides safely.
};

std::vector<Value> values_of(const std::vector<std::vector<std::int16_t>>& lines, std::size_t points) {
  std::vector<Value> out;
  for (const std::vector<std::int16_t>& line : lines) {
    if (line.size() > 3 * points) break;
    points -= line.size() / 3;
    out.emplace_back(std::vector<Value>(line.begin(), line.end()));
  }
  return out;
}

}  // namespace

ModelView::ModelView(const occt::Outline& outline) {
  const Grid grid(outline);
  edges_ = grid(outline.edges);
  for (const std::vector<occt::Polyline>& lines : outline.marks) {
    marks_.push_back({grid(lines), {}});
    if (lines.empty()) continue;
    const Point& point = lines.front()[lines.front().size() / 2];
    marks_.back().point.assign(point.begin(), point.end());
  }
}

std::vector<Value> ModelView::edges(std::size_t points) const { return values_of(edges_, points); }

Record ModelView::mark(std::size_t i) const {
  constexpr std::size_t kAll = std::size_t{1} << 20;
  return Record().set("lines", values_of(marks_[i].lines, kAll)).set("point", marks_[i].point);
}

}  // namespace reparam::cli
