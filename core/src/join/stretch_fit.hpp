// Fits one curve to a stretch of many pieces.
#pragma once

#include <span>

#include "reparam/options.hpp"
#include "reparam/result.hpp"

namespace reparam::detail {

struct StretchShape {
  std::vector<double> corners = {};  ///< The arc lengths of the joints that stay sharp.
  bool ring = false;                 ///< It is closed, and its seam is no corner.
};

Result fit_stretch(const Curve& stretch, const StretchShape& shape, const Options& options);

}  // namespace reparam::detail
