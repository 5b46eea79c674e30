// The options that mend a refusal or a missed target. The libraries give the cause, and know no flags.
#pragma once

#include <string>
#include <string_view>

#include "option.hpp"
#include "reparam/error.hpp"

namespace reparam::cli {

/// What would mend it, if the command has an option for that. Otherwise empty.
std::string_view remedy_for(const Diagnostic& message, option::Command command);

/// Its text, followed by that.
std::string with_remedy(const Diagnostic& message, option::Command command);

}  // namespace reparam::cli
