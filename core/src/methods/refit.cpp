#include "methods/refit.hpp"

#include <fmt/core.h>

#include "algebra/interval.hpp"

namespace reparam::detail {

std::vector<double> seeds(const Subject& subject, Interval range) {
  const auto& cells = subject.lengths().cells();
  auto cell =
      std::ranges::partition_point(cells, [&](const auto& c) { return c.range.upper <= range.lower; });
  std::vector<double> seeds = {range.lower};
  for (; cell != cells.end() && cell->range.lower < range.upper; ++cell) {
    for (const double t : {cell->range.lower, middle(cell->range)}) {
      if (t > seeds.back() && t < range.upper) seeds.push_back(t);
    }
  }
  seeds.push_back(range.upper);
  return seeds;
}

void keep_ends(const Curve& input, Curve::Data& result) {
  const auto& knots = input.knots();
  const Interval domain = input.domain();
  const bool clamped_start = knots[1] == domain.lower && knots[input.degree() + 1] > domain.lower;
  const bool clamped_end =
      knots[knots.size() - 2] == domain.upper && knots[input.poles().size() - 1] < domain.upper;
  result.poles.front() = clamped_start ? input.poles().front() : input.point(domain.lower);
  result.poles.back() = clamped_end ? input.poles().back() : input.point(domain.upper);
}

std::optional<Curve> valid_curve(Curve::Data data) {
  try {
    return Curve(std::move(data));
  } catch (const Error&) {
    return {};
  }
}

std::optional<std::string> refine_fit(Fitter& fitter, std::span<const Fault> faults, const Options& options) {
  if (fitter.refine(faults)) return {};
  return fmt::format("no fit was found within the budget of {} pieces and the resolution",
                     options.max_pieces);
}

}  // namespace reparam::detail
