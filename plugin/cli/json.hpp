// Values as JSON. Only json.cpp includes the JSON library, which is slow to compile.
#pragma once

#include "value.hpp"

namespace reparam::cli {

using plugin::Record;
using plugin::Value;

/// On one line, unless there is an indent. A number that is not finite is null.
std::string json_text(const Value& value, int indent = -1);

/// Bytes that are not UTF-8 become the replacement character, as they do in `json_text`.
std::string valid_utf8(std::string_view text);

}  // namespace reparam::cli
