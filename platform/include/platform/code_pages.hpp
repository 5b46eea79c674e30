// The system's tables of one-byte character sets.
#pragma once

#include <string>

namespace reparam::platform {

/// A character of that part of ISO 8859, as UTF-8. Empty if the system knows no such part or character.
std::string from_iso_8859(int part, char byte);

}  // namespace reparam::platform
