#include <algorithm>
#include <cstdio>

#include "commands.hpp"
#include "console.hpp"
#include "platform/occt_version.hpp"
#include "platform/process.hpp"
#include "remedies.hpp"
#include "reporter.hpp"

namespace {

using namespace reparam::cli;

/// Says what ended the command. Whoever waits for a report on standard output gets one with the error.
Exit fail(Exit exit, const reparam::Error& error, const std::optional<Arguments>& arguments) {
  const reparam::option::Command command = arguments ? arguments->command->id : reparam::option::kNoCommand;
  const std::string text = with_remedy(error.diagnostic(), command);
  complain(exit == kUsage ? "usage" : "error", exit == kUsage ? text + " (see --help)" : text);
  if (arguments && arguments->json == "-") std::puts(json_text(error_keys(error, command), 1).c_str());
  return exit;
}

}  // namespace

int main(int count, char** words) {
  std::optional<Arguments> arguments;
  try {
    const std::vector<std::string> texts = reparam::platform::start_program(count, words);
    std::vector<const char*> pointers(texts.size());
    std::ranges::transform(texts, pointers.begin(), [](const std::string& text) { return text.c_str(); });
    arguments = parse(static_cast<int>(pointers.size()), pointers.data());
    if (!arguments) return kDone;
    set_up_process(arguments->verbose);
    return arguments->command->run(*arguments);
  } catch (const UsageError& error) {
    return fail(kUsage, error, arguments);
  } catch (const reparam::occt::Cancelled&) {
    complain("stopped", "nothing more was written");
    return 128 + interruption();
  } catch (const Standard_Failure& failure) {
    return fail(kFailure, reparam::Error(reparam::platform::message_of(failure)), arguments);
  } catch (const reparam::Error& error) {
    return fail(kFailure, error, arguments);
  } catch (const std::exception& error) {
    return fail(kFailure, reparam::Error(error.what()), arguments);
  }
}
