#include "sections/patch.hpp"

namespace reparam::occt {

std::vector<Surface> split(const Surface& surface, int direction, std::span<const double> cuts) {
  if (cuts.size() <= 2) return {surface};
  const Surface::Data& whole = surface.data();
  const auto size = [](const Surface::Data& data, int way) {
    return data.knots[way].size() - data.degrees[way] - 1;
  };
  const auto index = [&](const Surface::Data& data, std::size_t line, std::size_t i) {
    return direction == 0 ? i * size(data, 1) + line : line * size(data, 1) + i;
  };
  const std::size_t lines = size(whole, 1 - direction);
  std::vector<Surface::Data> parts(cuts.size() - 1, {whole.degrees});
  for (std::size_t line = 0; line < lines; ++line) {
    Curve::Data data = {3, whole.degrees[direction], whole.knots[direction]};
    for (std::size_t i = 0; i < size(whole, direction); ++i) {
      data.poles.push_back(whole.poles[index(whole, line, i)]);
      if (surface.rational()) data.weights.push_back(whole.weights[index(whole, line, i)]);
    }
    const Curve curve(std::move(data));
    for (std::size_t k = 0; k < parts.size(); ++k) {
      const Curve piece = curve.segment({cuts[k], cuts[k + 1]});
      Surface::Data& part = parts[k];
      if (line == 0) {
        part.knots[direction] = piece.knots();
        part.knots[1 - direction] = whole.knots[1 - direction];
        part.poles.resize(lines * piece.poles().size());
        part.weights.resize(surface.rational() ? part.poles.size() : 0);
      }
      for (std::size_t i = 0; i < piece.poles().size(); ++i) {
        part.poles[index(part, line, i)] = piece.poles()[i];
        // A segment drops weights that are all equal, but the other lines may have other ones.
        if (surface.rational())
          part.weights[index(part, line, i)] = curve.rational() ? piece.weight(i) : curve.weight(0);
      }
    }
  }
  std::vector<Surface> found;
  found.reserve(parts.size());
  for (Surface::Data& part : parts) found.emplace_back(std::move(part));
  return found;
}

}  // namespace reparam::occt
