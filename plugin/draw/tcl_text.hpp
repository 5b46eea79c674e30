// Values as Tcl, quoted by Tcl itself so that any text stays text.
#pragma once

#include "value.hpp"

namespace reparam::plugin {

/// A record is a dictionary, and a truth is 1 or 0. A number that is not finite is the word null, which
/// `expr` never finds less than a number, as it would an empty string.
std::string tcl_text(const Value& value);

}  // namespace reparam::plugin
