// Files and their names. A function that fails throws std::system_error, with the system's own code.
#pragma once

#include <cstdio>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

namespace reparam::platform {

/// A name as OCCT takes it and as messages show it: UTF-8 on Windows, where `path.string()` may lose letters,
/// and elsewhere the name's own bytes.
std::string to_text(const std::filesystem::path& path);

/// The reverse. On Windows, a path made from a plain string would take it for text in the user's code page.
std::filesystem::path to_path(std::string_view text);

using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

/// In binary mode. Null, with the cause in errno, if it cannot be opened.
File open_to_read(const std::filesystem::path& path);

/// Whether it is a device or a pipe, which is written to and never replaced.
bool is_stream(const std::filesystem::path& path);

/// Throws unless the user may write to this file or stream, or make files in this folder.
void require_writable(const std::filesystem::path& path);

void write_stream(const std::filesystem::path& path, std::string_view content);

/// Gives the target all of the content or leaves it as it was, and keeps its permissions. The content goes to
/// a temporary file beside it, and takes its place once it is on the disk. On Linux and Windows the system
/// deletes that file if the process dies while it writes.
void replace_file(const std::filesystem::path& target, std::string_view content);

/// A private file that lasts as long as this object, for a reader that takes nothing but a name. On Linux it
/// lives in memory.
class ScratchFile {
 public:
  explicit ScratchFile(std::string_view content);

  /// As `to_text` gives it.
  [[nodiscard]] const std::string& name() const { return name_; }

 private:
  std::string name_;
  std::shared_ptr<void> owner_;
};

}  // namespace reparam::platform
