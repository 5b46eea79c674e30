#include "platform/process.hpp"

#include <unistd.h>

#include <atomic>
#include <csignal>

namespace reparam::platform {
namespace {

std::atomic<int> signal_received = 0;

void leave(int /*number*/) { _exit(128 + signal_received); }

void interrupt(int number) {
  if (signal_received.exchange(number) == 0) alarm(kGraceSeconds);
}

}  // namespace

std::vector<std::string> start_program(int count, const char* const* words) { return {words, words + count}; }

void catch_interruptions() {
  std::signal(SIGALRM, leave);
  std::signal(SIGXFSZ, SIG_IGN);  // A write past the limit on a file's size then fails, and is reported.
  for (const int number : {SIGINT, SIGTERM, SIGHUP}) std::signal(number, interrupt);
}

int interruption() { return signal_received; }

bool errors_go_to_terminal() { return isatty(STDERR_FILENO) != 0; }

}  // namespace reparam::platform
