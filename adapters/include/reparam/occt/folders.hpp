// The models in a folder.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "reparam/occt/api.hpp"

namespace reparam::occt {

struct FolderOptions {
  std::filesystem::path left_out = {};  ///< A subfolder not to look into, such as that for the results.
  bool curve_json = true;               ///< Also take the JSON files that hold curves.
};

struct FolderListing {
  std::vector<std::filesystem::path> models = {};  ///< Relative to the folder, and sorted.
  std::vector<std::string> faults = {};            ///< A message for each folder that cannot be read.
};

/// The files with the extension of a model, in any letter case and at any depth. It passes over names that
/// start with a dot, and links to folders.
[[nodiscard]] REPARAM_OCCT_API FolderListing models_in(const std::filesystem::path& folder,
                                                       const FolderOptions& options = {});

}  // namespace reparam::occt
