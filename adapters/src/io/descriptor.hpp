// An open file of the system.
#pragma once

#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "reparam/error.hpp"

namespace reparam::occt {

/// For the outcome of a system call that writes.
inline void require(bool succeeded) {
  if (!succeeded) throw Error(fmt::format("cannot be written: {}", std::generic_category().message(errno)));
}

class Descriptor {
 public:
  explicit Descriptor(int number) : number_(number) { require(number >= 0); }
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() { close(number_); }

  [[nodiscard]] int number() const { return number_; }

  /// A name under which this process can open it again.
  [[nodiscard]] std::string path() const { return fmt::format("/proc/self/fd/{}", number_); }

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

}  // namespace reparam::occt
