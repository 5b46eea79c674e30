// Linux has files without a name, on the disk (O_TMPFILE) and in memory (memfd_create), which /proc lets a
// process open again. Where one of these is missing, an ordinary temporary file serves.
#include "platform/files.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <cstdlib>
#include <system_error>

namespace reparam::platform {
namespace {

namespace fs = std::filesystem;

constexpr mode_t kAnyone = 0666;  // The user's umask narrows it.

void require(bool succeeded) {
  if (!succeeded) throw std::system_error(errno, std::generic_category());
}

class Descriptor {
 public:
  explicit Descriptor(int number) : number_(number) { require(number >= 0); }
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() { close(number_); }

  [[nodiscard]] int number() const { return number_; }

  /// A name under which this process can open it again.
  [[nodiscard]] std::string path() const { return "/proc/self/fd/" + std::to_string(number_); }

  void write(std::string_view content) const {
    while (!content.empty()) {
      const ssize_t count = ::write(number_, content.data(), content.size());
      require(count >= 0 || errno == EINTR);
      content.remove_prefix(count > 0 ? count : 0);
    }
  }

 private:
  int number_;
};

[[maybe_unused]] bool can_reopen() { return access("/proc/self/fd", X_OK) == 0; }

/// These two give -1 where there are no such files.
int open_unnamed([[maybe_unused]] const fs::path& folder) {
#ifdef O_TMPFILE
  if (can_reopen()) return open(folder.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, kAnyone);
#endif
  return -1;
}

int open_in_memory() {
#ifdef MFD_CLOEXEC
  if (can_reopen()) return memfd_create("reparam", MFD_CLOEXEC);
#endif
  return -1;
}

}  // namespace

std::string to_text(const fs::path& path) { return path.native(); }

fs::path to_path(std::string_view text) { return text; }

File open_to_read(const fs::path& path) { return {std::fopen(path.c_str(), "rb"), &std::fclose}; }

bool is_stream(const fs::path& path) {
  std::error_code ignored;
  return fs::is_character_file(path, ignored) || fs::is_fifo(path, ignored);
}

void require_writable(const fs::path& path) {
  std::error_code ignored;
  require(access(path.c_str(), fs::is_directory(path, ignored) ? W_OK | X_OK : W_OK) == 0);
}

void write_stream(const fs::path& path, std::string_view content) {
  Descriptor(open(path.c_str(), O_WRONLY | O_CLOEXEC)).write(content);
}

void replace_file(const fs::path& target, std::string_view content) {
  static std::atomic<unsigned> count = 0;
  const fs::path folder = target.has_parent_path() ? target.parent_path() : ".";
  const fs::path temporary =
      folder / (".reparam-" + std::to_string(getpid()) + "-" + std::to_string(count++) + ".tmp");
  const int unnamed = open_unnamed(folder);
  const Descriptor file(
      unnamed >= 0 ? unnamed : open(temporary.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, kAnyone));
  try {
    file.write(content);
    if (struct stat old{}; stat(target.c_str(), &old) == 0) fchmod(file.number(), old.st_mode & ~S_IFMT);
    require(fsync(file.number()) == 0 || errno == EINVAL);
    if (unnamed >= 0)
      require(linkat(AT_FDCWD, file.path().c_str(), AT_FDCWD, temporary.c_str(), AT_SYMLINK_FOLLOW) == 0);
    require(rename(temporary.c_str(), target.c_str()) == 0);
  } catch (...) {
    unlink(temporary.c_str());
    throw;
  }
}

ScratchFile::ScratchFile(std::string_view content) {
  if (const int in_memory = open_in_memory(); in_memory >= 0) {
    const auto file = std::make_shared<Descriptor>(in_memory);
    file->write(content);
    name_ = file->path();
    owner_ = file;
    return;
  }
  name_ = fs::temp_directory_path() / "reparam-XXXXXX";
  const Descriptor file(mkstemp(name_.data()));
  owner_ = {nullptr, [name = name_](void* /*nothing*/) { unlink(name.c_str()); }};
  file.write(content);
}

}  // namespace reparam::platform
