// Writes a file whole or not at all, and says beforehand why it could not.
#include <fmt/core.h>

#include <system_error>

#include "io/input.hpp"
#include "platform/files.hpp"
#include "reparam/occt/files.hpp"
#include "text/encoding.hpp"

namespace reparam::occt {
namespace {

namespace fs = std::filesystem;

/// A symbolic link is written through, not replaced.
fs::path target_of(fs::path path) {
  constexpr int kMaxLinks = 40;  // Linux's own limit.
  std::error_code ignored;
  for (int i = 0; i < kMaxLinks && fs::is_symlink(path, ignored); ++i)
    path = path.parent_path() / fs::read_symlink(path);
  return path;
}

fs::path folder_of(const fs::path& path) { return path.has_parent_path() ? path.parent_path() : "."; }

void check(const fs::path& path) {
  std::error_code ignored;
  if (path.empty()) throw Error("cannot be written: the name is empty");
  if (fs::is_directory(path, ignored) || !path.has_filename())
    throw Error("cannot be written: it is a folder");
  if (fs::exists(path, ignored)) platform::require_writable(path);
  if (platform::is_stream(path)) return;
  const fs::path folder = folder_of(target_of(path));
  if (!fs::is_directory(folder, ignored))
    throw Error(fmt::format("cannot be written: there is no folder {}", as_utf8(platform::to_text(folder))));
  platform::require_writable(folder);
}

/// Runs `action`, and turns a refusal of the system into an Error that names the file.
void about_output(const fs::path& path, const std::function<void()>& action) {
  about_file(path, [&] {
    try {
      action();
    } catch (const std::system_error& refusal) {
      throw Error(fmt::format("cannot be written: {}", as_utf8(refusal.code().message())));
    }
  });
}

}  // namespace

void check_writable(const fs::path& path) {
  about_output(path, [&] { check(path); });
}

void write_file(const fs::path& path, std::string_view content) {
  about_output(path, [&] {
    check(path);
    if (platform::is_stream(path)) return platform::write_stream(path, content);
    platform::replace_file(target_of(path), content);
  });
}

}  // namespace reparam::occt
