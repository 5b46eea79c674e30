// What `heal` did to a model, and what `inspect` finds for it to do, in a few sentences.
#pragma once

#include "reparam/occt/files.hpp"

namespace reparam::cli {

std::vector<std::string> heal_summary(const occt::FileReport& file);

/// Each kind of fault, with the operations that it breaks and the command that mends it.
std::vector<std::string> fault_summary(const occt::Survey& survey);

}  // namespace reparam::cli
