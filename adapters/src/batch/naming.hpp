// Turns what an action throws into an Error, and says which curve or face it is about.
#pragma once

#include <functional>

#include "reparam/occt/report.hpp"

namespace reparam::occt {

/// Runs `action`. Returns the cause if it throws an Error, or if OCCT fails in it; otherwise nothing.
Diagnostic failure_of(const std::function<void()>& action);

/// Runs `action`, and throws such a cause as an Error that starts with the name.
void naming(const CurveName& id, const std::function<void()>& action);

}  // namespace reparam::occt
