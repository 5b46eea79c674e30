// Each command throws UsageError, reparam::Error or Cancelled.
#pragma once

#include <span>

#include "arguments.hpp"
#include "option.hpp"
#include "say.hpp"

namespace reparam::cli {

struct Command {
  const char* name;
  option::Command id;
  Exit (*run)(const Arguments&);
  const char* summary;
  const char* operand;  ///< What the help calls its files.
  const char* operand_help;
  int operands;  ///< How many; 0 for one or more.
};

std::span<const Command> commands();

/// The options that the command offers, bound to the arguments, which get the command's defaults.
option::Table options_of(const Command& command, Arguments& arguments);

Exit inspect(const Arguments& arguments);
Exit clean(const Arguments& arguments);
Exit heal(const Arguments& arguments);
Exit retime(const Arguments& arguments);
Exit sample(const Arguments& arguments);
Exit invert(const Arguments& arguments);
Exit standardize(const Arguments& arguments);
Exit fit(const Arguments& arguments);
Exit distance(const Arguments& arguments);
Exit match(const Arguments& arguments);

// What they have in common.

/// Of the box around the poles.
double diagonal_of(const std::vector<Section>& sections);

/// The one that was given, or the default for curves of this size.
double tolerance_of(const Arguments& arguments, const std::vector<Section>& sections);

occt::CurveReport report_of(const Section& input, const Result& result);

/// Unless Ctrl-C has been pressed.
void write(const std::filesystem::path& path, std::string_view content);

/// Runs work on the arguments alone, so that an Error that it throws is bad usage.
template <class Work>
auto as_usage(const Work& work) {
  try {
    return work();
  } catch (const Error& error) {
    throw UsageError(error.diagnostic());
  }
}

/// Runs the work, and puts the names of the file and the curve before the message of an Error that it throws.
template <class Work>
auto about(const std::filesystem::path& file, const std::string& curve, const Work& work) {
  try {
    return work();
  } catch (const Error& error) {
    throw Error(say("named", file.string(), curve.empty() ? error.diagnostic() : say("named", curve, error)));
  }
}

}  // namespace reparam::cli
