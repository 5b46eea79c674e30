// What every front end says of a retimed curve.
#pragma once

#include <string_view>
#include <vector>

#include "reparam/laws.hpp"

namespace reparam::plugin {

/// One warning for all the corners that it passes at speed, or none. `time_unit` is such as "s", or empty.
std::vector<Diagnostic> warnings_of(const Retimed& retimed, std::string_view name,
                                    std::string_view time_unit = {});

}  // namespace reparam::plugin
