// Calls one function of the platform layer, for tests/plugin/test_platform.py to watch from outside.
#include <chrono>
#include <cstdio>
#include <functional>
#include <map>
#include <system_error>
#include <thread>

#include "platform/code_pages.hpp"
#include "platform/files.hpp"
#include "platform/process.hpp"

namespace {

using namespace reparam::platform;
using Words = std::vector<std::string>;

void say(const std::string& text) {
  std::fwrite(text.data(), 1, text.size(), stdout);
  std::fflush(stdout);
}

std::string content_of(std::FILE* file) {
  if (file == nullptr) throw std::system_error(errno, std::generic_category());
  std::string content;
  for (int c = 0; (c = std::fgetc(file)) != EOF;) content += static_cast<char>(c);
  return content;
}

std::string read(const std::string& name) { return content_of(open_to_read(to_path(name)).get()); }

void write(const std::string& name, const std::string& content) {
  const std::filesystem::path path = to_path(name);
  if (std::filesystem::exists(path)) require_writable(path);
  is_stream(path) ? write_stream(path, content) : replace_file(path, content);
}

/// By each of the conversions that the program uses.
void show_name(const std::string& name) {
  say(to_text(to_path(name)) + "\n" + to_path(name).string() + "\n" +
      to_text(std::u8string(name.begin(), name.end())));
}

/// A stubborn one is like a stage that never looks for a break.
void wait(bool stubborn) {
  catch_interruptions();
  say("ready\n");
  while (stubborn || interruption() == 0) std::this_thread::sleep_for(std::chrono::milliseconds(20));
  say(std::to_string(interruption()));
}

void run(const Words& words) {
  const auto word = [&](std::size_t i) { return words.at(i + 1); };
  const std::map<std::string, std::function<void()>> actions = {
      {"name", [&] { show_name(word(1)); }},
      {"read", [&] { say(read(word(1))); }},
      {"write", [&] { write(word(1), content_of(stdin)); }},
      {"fill", [&] { write(word(1), std::string(std::stoul(word(2)), 'x')); }},
      {"scratch", [&] { say(read(ScratchFile(content_of(stdin)).name())); }},
      {"letter", [&] { say(from_iso_8859(std::stoi(word(1)), static_cast<char>(std::stoi(word(2))))); }},
      {"terminal", [&] { say(errors_go_to_terminal() ? "yes" : "no"); }},
      {"wait", [&] { wait(word(1) == "stubborn"); }},
  };
  actions.at(word(0))();
}

}  // namespace

int main(int count, char** words) {
  try {
    run(start_program(count, words));
    return 0;
  } catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    return 1;
  }
}
