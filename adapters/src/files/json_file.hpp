#pragma once

#include <string>
#include <vector>

#include "reparam/occt/files.hpp"

namespace reparam::occt {

std::string curves_as_json(const std::vector<NamedCurve>& curves);

}  // namespace reparam::occt
