#include <algorithm>
#include "commands.hpp"
#include "console.hpp"
#include "platform/occt_version.hpp"
#include "platform/process.hpp"

int main(int count, char** words) {
  using namespace reparam::cli;
  try {
    const std::vector<std::string> texts = reparam::platform::start_program(count, words);
    std::vector<const char*> pointers(texts.size());
    std::ranges::transform(texts, pointers.begin(), [](const std::string& text) { return text.c_str(); });
    const std::optional<Arguments> arguments = parse(static_cast<int>(pointers.size()), pointers.data());
    if (!arguments) return kDone;
    set_up_process(arguments->verbose);
    return arguments->command->run(*arguments);
  } catch (const UsageError& error) {
    complain("usage", std::string(error.what()) + " (see --help)");
    return kUsage;
  } catch (const reparam::occt::Cancelled&) {
    complain("stopped", "nothing more was written");
    return 128 + interruption();
  } catch (const Standard_Failure& failure) {
    complain("error", reparam::platform::message_of(failure));
  } catch (const std::exception& error) {
    complain("error", error.what());
  }
  return kFailure;
}
