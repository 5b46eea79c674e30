// The options that mend a refusal or a missed target. The libraries give the cause, and know no flags.
#pragma once

#include <string>

#include "option.hpp"

namespace reparam::cli {

/// The message, followed by what would mend it if the command has an option for that.
std::string with_remedy(std::string message, option::Command command);

}  // namespace reparam::cli
