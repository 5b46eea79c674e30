#include "console.hpp"

#include <fmt/core.h>

#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <Message_PrinterOStream.hxx>
#include <OSD.hxx>
#include <iostream>
#include <utility>

#include "json.hpp"
#include "platform/process.hpp"

namespace reparam::cli {

void set_up_process(bool verbose) {
  std::cout.rdbuf(verbose ? std::cerr.rdbuf() : nullptr);
  if (!verbose) Message::DefaultMessenger()->RemovePrinters(STANDARD_TYPE(Message_PrinterOStream));
  OSD::SetSignal(false);  // Turns a crash of a translator on a damaged file into an exception.
  platform::catch_interruptions();
}

int interruption() { return platform::interruption(); }

std::string printable(std::string_view text) {
  const std::string valid = valid_utf8(text);
  std::string out;
  for (std::size_t i = 0; i < valid.size(); ++i) {
    const auto byte = static_cast<unsigned char>(valid[i]);
    // The C1 controls, U+0080 to U+009F, steer a terminal as the ASCII ones do.
    const bool c1 = byte == 0xC2 && static_cast<unsigned char>(valid[i + 1]) < 0xA0;
    out += byte < 0x20 || byte == 0x7F || c1 ? '?' : valid[i];
    i += c1 ? 1 : 0;
  }
  return out;
}

void complain(std::string_view kind, std::string_view message) {
  fmt::print(stderr, "reparam: {}: {}\n", kind, printable(message));
}

ProgressBar::ProgressBar(std::string_view title, bool lines)
    : title_(printable(title)), lines_(lines), terminal_(!lines && platform::errors_go_to_terminal()) {}

ProgressBar::~ProgressBar() {
  if (terminal_ && shown_ >= 0) std::fputs("\r\x1B[K", stderr);
}

void ProgressBar::Show(const Message_ProgressScope& /*scope*/, bool /*force*/) {
  constexpr int kWidth = 25;  // With the percentage and 40 characters of the title, it fits 80 columns.
  const int percent = static_cast<int>(100 * GetPosition());
  if (std::exchange(shown_, percent) == percent) return;
  if (lines_) fmt::print(stderr, "progress {}\n", percent);
  if (!terminal_) return;
  fmt::print(stderr, "\r[{:<{}}] {:3}% {:.40}\x1B[K", std::string(percent * kWidth / 100, '#'), kWidth,
             percent, title_);
}

}  // namespace reparam::cli
