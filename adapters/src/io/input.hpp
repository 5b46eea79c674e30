// Reads a file, and tells its format.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>

#include "text/encoding.hpp"

namespace reparam::occt {

enum class Format { kStep, kIges, kBrep, kJson };

std::string_view name_of(Format format);

/// By the extension, in any letter case, which .gz may follow.
std::optional<Format> format_of(const std::filesystem::path& path);

/// The same, or `otherwise` if there is no extension. Throws Error for one that is not known.
Format output_format(const std::filesystem::path& path, Format otherwise);

/// By the first words of a file, whatever its name.
std::optional<Format> format_by_content(std::string_view text);

/// Unpacks what gzip has packed, whatever its name. Throws Error if the file cannot be read, is empty or is
/// too large.
Text read_text(const std::filesystem::path& path);

struct Input {
  /// Also throws Error if the content is not of the extension's format, or of none.
  explicit Input(const std::filesystem::path& file);
  Input(std::filesystem::path file, Format kind, std::string bytes)
      : path(std::move(file)), text(decode(std::move(bytes))), format(kind) {}

  std::filesystem::path path;
  Text text;
  Format format;
};

/// Runs `action`, and turns whatever it throws, but Cancelled, into an Error that starts with the file's
/// name.
void about_file(const std::filesystem::path& path, const std::function<void()>& action);

}  // namespace reparam::occt
