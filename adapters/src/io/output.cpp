// The content goes to a file that has no name yet, which the system deletes if the process dies. Only when it
// is whole and on the disk does it get a name, and then take the place of the target.
#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>

#include "io/descriptor.hpp"
#include "io/input.hpp"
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

bool is_stream(const fs::path& path) {
  std::error_code ignored;
  return fs::is_character_file(path, ignored) || fs::is_fifo(path, ignored);
}

void check(const fs::path& path) {
  std::error_code ignored;
  if (path.empty()) throw Error("cannot be written: the name is empty");
  if (fs::is_directory(path, ignored) || !path.has_filename())
    throw Error("cannot be written: it is a folder");
  if (fs::exists(path, ignored)) require(access(path.c_str(), W_OK) == 0);
  if (is_stream(path)) return;
  const fs::path folder = folder_of(target_of(path));
  if (!fs::is_directory(folder, ignored))
    throw Error(fmt::format("cannot be written: there is no folder {}", as_utf8(folder.string())));
  require(access(folder.c_str(), W_OK | X_OK) == 0);
}

void replace(const fs::path& target, std::string_view content) {
  static std::atomic<unsigned> count = 0;
  const fs::path temporary = folder_of(target) / fmt::format(".reparam-{}-{}.tmp", getpid(), count++);
  constexpr mode_t kAnyone = 0666;  // The user's umask narrows it.
  const int unnamed = access("/proc/self/fd", X_OK) == 0
                          ? open(folder_of(target).c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, kAnyone)
                          : -1;
  const Descriptor file(
      unnamed >= 0 ? unnamed : open(temporary.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, kAnyone));
  try {
    file.write(content);
    if (struct stat old{}; stat(target.c_str(), &old) == 0) fchmod(file.number(), old.st_mode & ALLPERMS);
    require(fsync(file.number()) == 0 || errno == EINVAL);
    if (unnamed >= 0)
      require(linkat(AT_FDCWD, file.path().c_str(), AT_FDCWD, temporary.c_str(), AT_SYMLINK_FOLLOW) == 0);
    require(rename(temporary.c_str(), target.c_str()) == 0);
  } catch (...) {
    unlink(temporary.c_str());
    throw;
  }
}

}  // namespace

void check_writable(const fs::path& path) {
  about_file(path, [&] { check(path); });
}

void write_file(const fs::path& path, std::string_view content) {
  about_file(path, [&] {
    check(path);
    if (is_stream(path)) return Descriptor(open(path.c_str(), O_WRONLY | O_CLOEXEC)).write(content);
    replace(target_of(path), content);
  });
}

}  // namespace reparam::occt
