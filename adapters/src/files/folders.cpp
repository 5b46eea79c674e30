#include "reparam/occt/folders.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/input.hpp"
#include "platform/files.hpp"
#include "reparam/error.hpp"

namespace reparam::occt {
namespace {

namespace fs = std::filesystem;

/// Reports and settings are JSON too. A file that cannot be read is taken, so that its fault is told.
bool holds_curves(const fs::path& path) {
  try {
    return read_text(path).content.find("\"knots\"") != std::string::npos;
  } catch (const Error&) {
    return true;
  }
}

bool is_model(const fs::directory_entry& entry, const FolderOptions& options) {
  std::error_code broken_link;
  const std::optional<Format> format = format_of(entry.path());
  if (!format || entry.is_other(broken_link)) return false;  // A pipe would wait for ever.
  return format != Format::kJson || (options.curve_json && holds_curves(entry.path()));
}

}  // namespace

FolderListing models_in(const fs::path& folder, const FolderOptions& options) {
  FolderListing listing;
  for (std::vector<fs::path> waiting = {{}}; !waiting.empty();) {
    const fs::path part = std::move(waiting.back());
    waiting.pop_back();
    std::error_code failure;
    for (fs::directory_iterator entry(folder / part, failure); !failure && entry != fs::directory_iterator();
         entry.increment(failure)) {
      const fs::path name = entry->path().filename();
      std::error_code unknown;
      if (name.native().starts_with('.')) continue;
      if (!entry->is_directory(unknown)) {
        if (is_model(*entry, options)) listing.models.push_back(part / name);
      } else if (!entry->is_symlink(unknown) && !fs::equivalent(entry->path(), options.left_out, unknown)) {
        waiting.push_back(part / name);
      }
    }
    if (failure) {
      listing.faults.push_back(fmt::format("{}: the folder cannot be read: {}",
                                           as_utf8(platform::to_text(folder / part)), failure.message()));
    }
  }
  std::ranges::sort(listing.models);
  std::ranges::sort(listing.faults);
  return listing;
}

}  // namespace reparam::occt
