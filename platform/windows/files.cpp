#include "platform/files.hpp"

#include <algorithm>
#include <atomic>
#include <system_error>
#include <vector>

#include "utf16.hpp"

namespace reparam::platform {
namespace {

namespace fs = std::filesystem;

constexpr DWORD kShareAll = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;

void require(BOOL succeeded) {
  if (succeeded == 0) throw std::system_error(static_cast<int>(GetLastError()), std::system_category());
}

class OpenFile {
 public:
  OpenFile(const fs::path& path, DWORD access, DWORD creation, DWORD flags = FILE_ATTRIBUTE_NORMAL,
           SECURITY_ATTRIBUTES* security = nullptr)
      : handle_(CreateFileW(path.c_str(), access, kShareAll, security, creation, flags, nullptr)) {
    require(handle_ != INVALID_HANDLE_VALUE);
  }
  OpenFile(const OpenFile&) = delete;
  OpenFile& operator=(const OpenFile&) = delete;
  ~OpenFile() { CloseHandle(handle_); }

  void write(std::string_view content) const {
    constexpr std::size_t kMostAtOnce = 1 << 24;  // The count has 32 bits, and network drives take less.
    for (DWORD written = 0; !content.empty(); content.remove_prefix(written)) {
      const auto count = static_cast<DWORD>(std::min(content.size(), kMostAtOnce));
      require(WriteFile(handle_, content.data(), count, &written, nullptr));
    }
  }

  void flush() const { require(FlushFileBuffers(handle_)); }

  /// Whether the system deletes it when it is closed, as by the death of the process. False if the file
  /// system cannot do that.
  [[nodiscard]] bool delete_on_close(bool wanted) const {
    FILE_DISPOSITION_INFO disposition = {static_cast<BOOLEAN>(wanted)};
    return SetFileInformationByHandle(handle_, FileDispositionInfo, &disposition, sizeof disposition) != 0;
  }

 private:
  HANDLE handle_;
};

/// The name of a file that no other process and no other call makes. The time keeps it apart from what a dead
/// process of the same number has left.
fs::path temporary_in(const fs::path& folder) {
  static std::atomic<unsigned> count = 0;
  return folder / (".reparam-" + std::to_string(GetCurrentProcessId()) + "-" +
                   std::to_string(GetTickCount()) + "-" + std::to_string(count++) + ".tmp");
}

/// A file's access control list, as a security descriptor. Empty if there is none to be read.
std::vector<char> permissions_of(const fs::path& path) {
  DWORD size = 0;
  GetFileSecurityW(path.c_str(), DACL_SECURITY_INFORMATION, nullptr, 0, &size);
  std::vector<char> descriptor(size);
  if (GetFileSecurityW(path.c_str(), DACL_SECURITY_INFORMATION, descriptor.data(), size, &size) == 0)
    return {};
  return descriptor;
}

void write_new(const fs::path& path, std::string_view content, std::vector<char> permissions) {
  SECURITY_ATTRIBUTES security = {sizeof security, permissions.empty() ? nullptr : permissions.data(), FALSE};
  const OpenFile file(path, GENERIC_WRITE | DELETE, CREATE_NEW, FILE_ATTRIBUTE_NORMAL, &security);
  const bool provisional = file.delete_on_close(true);
  file.write(content);
  file.flush();
  if (provisional) require(file.delete_on_close(false));
}

}  // namespace

std::string to_text(const fs::path& path) { return narrowed(path.native()); }

fs::path to_path(std::string_view text) {
  const std::wstring wide = widened(text, CP_UTF8);
  return wide.empty() ? widened(text, CP_ACP) : wide;
}

File open_to_read(const fs::path& path) { return {_wfopen(path.c_str(), L"rb"), &std::fclose}; }

// The full name of NUL, CON and the like is in the namespace of devices, as a pipe's is.
bool is_stream(const fs::path& path) {
  std::wstring full(GetFullPathNameW(path.c_str(), 0, nullptr, nullptr), L'\0');
  GetFullPathNameW(path.c_str(), static_cast<DWORD>(full.size()), full.data(), nullptr);
  const bool on_drive = full.size() > 5 && full[5] == L':';
  return full.starts_with(LR"(\\.\)") && !on_drive;
}

void require_writable(const fs::path& path) {
  if (is_stream(path)) return;  // To open a pipe would use it up.
  // For a folder, the same bit is the right to add a file.
  const OpenFile trial(path, FILE_WRITE_DATA, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS);
}

void write_stream(const fs::path& path, std::string_view content) {
  OpenFile(path, GENERIC_WRITE, OPEN_EXISTING).write(content);
}

void replace_file(const fs::path& target, std::string_view content) {
  const fs::path temporary = temporary_in(target.parent_path());
  try {
    write_new(temporary, content, permissions_of(target));
    require(
        MoveFileExW(temporary.c_str(), target.c_str(), MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH));
  } catch (...) {
    DeleteFileW(temporary.c_str());
    throw;
  }
}

// The C library cannot open a file that is to be deleted on closing, so this one is deleted by name. Windows
// keeps a temporary file in its cache while memory lasts.
ScratchFile::ScratchFile(std::string_view content) {
  const fs::path path = temporary_in(fs::temp_directory_path());
  const OpenFile file(path, GENERIC_WRITE, CREATE_NEW, FILE_ATTRIBUTE_TEMPORARY);
  owner_ = {nullptr, [path](void* /*nothing*/) { DeleteFileW(path.c_str()); }};
  file.write(content);
  name_ = to_text(path);
}

}  // namespace reparam::platform
