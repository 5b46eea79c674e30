// Samples of curves as a table for spreadsheets, controllers and `read_points`.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "reparam/occt/api.hpp"
#include "reparam/sample.hpp"

namespace reparam::occt {

struct NamedSamples {
  std::string name;  ///< UTF-8.
  std::vector<Sample> samples;
};

/// The content of a CSV file of that name, for `write_file`. A name that a spreadsheet would take for a
/// formula, a number or a date gets an apostrophe before it, and its control characters become blanks. Throws
/// Error if the extension is that of another format.
[[nodiscard]] REPARAM_OCCT_API std::string sample_table(const std::filesystem::path& path,
                                                        const std::vector<NamedSamples>& curves);

}  // namespace reparam::occt
