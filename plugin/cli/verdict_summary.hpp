// The lines with which `inspect` and `heal` open: the verdict, the faults, and what to run next.
#pragma once

#include <filesystem>

#include "reparam/occt/report.hpp"

namespace reparam::cli {

/// Puts those before some lines, and any hints after them. `model` is the file that the verdict is about.
std::vector<std::string> with_verdict(const std::optional<occt::Diagnosis>& diagnosis,
                                      const std::filesystem::path& model, std::vector<std::string> lines);

}  // namespace reparam::cli
