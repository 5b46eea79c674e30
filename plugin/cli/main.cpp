#include "commands.hpp"
#include "console.hpp"

int main(int count, char** words) {
  using namespace reparam::cli;
  try {
    const std::optional<Arguments> arguments = parse(count, words);
    if (!arguments) return kDone;
    set_up_process(arguments->verbose);
    return arguments->command->run(*arguments);
  } catch (const UsageError& error) {
    complain("usage", std::string(error.what()) + " (see --help)");
    return kUsage;
  } catch (const reparam::occt::Cancelled&) {
    complain("stopped", "nothing more was written");
    return 128 + interruption();
  } catch (const std::exception& error) {
    complain("error", error.what());
  } catch (const Standard_Failure& failure) {
    complain("error", failure.GetMessageString());
  }
  return kFailure;
}
