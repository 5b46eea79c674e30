#include <algorithm>

#include "commands.hpp"
#include "console.hpp"
#include "platform/occt_version.hpp"
#include "platform/process.hpp"
#include "remedies.hpp"

int main(int count, char** words) {
  using namespace reparam::cli;
  reparam::option::Command command = reparam::option::kNoCommand;
  try {
    const std::vector<std::string> texts = reparam::platform::start_program(count, words);
    std::vector<const char*> pointers(texts.size());
    std::ranges::transform(texts, pointers.begin(), [](const std::string& text) { return text.c_str(); });
    const std::optional<Arguments> arguments = parse(static_cast<int>(pointers.size()), pointers.data());
    if (!arguments) return kDone;
    command = arguments->command->id;
    set_up_process(arguments->verbose);
    return arguments->command->run(*arguments);
  } catch (const UsageError& error) {
    complain("usage", with_remedy(error.what(), command) + " (see --help)");
    return kUsage;
  } catch (const reparam::occt::Cancelled&) {
    complain("stopped", "nothing more was written");
    return 128 + interruption();
  } catch (const Standard_Failure& failure) {
    complain("error", reparam::platform::message_of(failure));
  } catch (const std::exception& error) {
    complain("error", with_remedy(error.what(), command));
  }
  return kFailure;
}
