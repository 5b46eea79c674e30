// What to say of a word on the command line that is not known.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "commands.hpp"

namespace reparam::cli {

/// Names the command that was probably meant, or else all of them.
std::string unknown_command(std::string_view word);

/// For a word such as "--tolerence" that is no option of the table: the one that was probably meant, or the
/// commands that have it. Nothing if it is known, or there is nothing to suggest.
std::optional<std::string> unknown_option(std::string_view word, const option::Table& table);

}  // namespace reparam::cli
