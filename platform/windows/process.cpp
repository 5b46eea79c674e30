#include "platform/process.hpp"

#include <fcntl.h>
#include <io.h>

#include <atomic>
#include <clocale>
#include <csignal>
#include <cstdio>
#include <memory>

#include "utf16.hpp"
// It needs windows.h first.
#include <shellapi.h>

namespace reparam::platform {
namespace {

std::atomic<int> signal_received = 0;

// Windows calls it on a thread of its own, which ends with the process.
BOOL WINAPI interrupt(DWORD event) {
  const int number = event == CTRL_C_EVENT || event == CTRL_BREAK_EVENT ? SIGINT : SIGTERM;
  signal_received = number;
  Sleep(1000 * kGraceSeconds);
  return TerminateProcess(GetCurrentProcess(), 128 + number);
}

}  // namespace

std::vector<std::string> start_program(int count, const char* const* words) {
  // Microsoft's std::filesystem narrows names by this locale. GCC's always gives UTF-8.
  std::setlocale(LC_CTYPE, ".UTF-8");
  for (std::FILE* stream : {stdin, stdout, stderr}) _setmode(_fileno(stream), _O_BINARY);
  int wide_count = 0;
  const std::unique_ptr<wchar_t*, decltype(&LocalFree)> wide(
      CommandLineToArgvW(GetCommandLineW(), &wide_count), &LocalFree);
  if (!wide) return {words, words + count};
  std::vector<std::string> arguments(wide_count);
  for (int i = 0; i < wide_count; ++i) arguments[i] = narrowed(wide.get()[i]);
  return arguments;
}

void catch_interruptions() { SetConsoleCtrlHandler(interrupt, TRUE); }

int interruption() { return signal_received; }

bool errors_go_to_terminal() {
  HANDLE console = GetStdHandle(STD_ERROR_HANDLE);
  DWORD mode = 0;
  return GetConsoleMode(console, &mode) != 0 &&
         SetConsoleMode(console, mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING) != 0;
}

}  // namespace reparam::platform
