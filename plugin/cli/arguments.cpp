// CLI11 parts the command line into options and lays out the help. The table of options reads the values.
#include "arguments.hpp"

#include <CLI/CLI.hpp>

#include "commands.hpp"
#include "platform/files.hpp"
#include "remedies.hpp"
#include "suggestions.hpp"

namespace reparam::cli {
namespace {

using option::Form;
using Words = std::vector<std::string>;

std::string joined(const auto& words, const char* between) {
  std::string text;
  for (const auto& word : words) text.append(&word == words.data() ? "" : between).append(word);
  return text;
}

void add_flag(CLI::App& app, option::Table& table, const option::Option& row, const std::string& flags,
              const std::string& help) {
  app.add_flag_callback(
      flags, [&table, &row] { table.set(row.name, "1"); }, help);
  if (row.form == Form::kSwitch) {
    app.add_flag_callback(
        "--no-" + std::string(row.name), [&table, &row] { table.set(row.name, "0"); },
        "Turn " + flags + " off");
  }
}

void add_option(CLI::App& app, option::Table& table, const option::Option& row) {
  std::string flags = "--" + std::string(row.name);
  if (!row.alias.empty()) flags.append(row.alias.size() == 1 ? ",-" : ",--").append(row.alias);
  const std::string help = std::string(row.help) + (row.usual.empty() ? "" : " [" + row.usual + "]");
  if (row.form == Form::kFlag || row.form == Form::kSwitch) return add_flag(app, table, row, flags, help);
  const auto take = [&table, &row](const Words& values) {
    for (const std::string& value : row.form == Form::kList ? Words{joined(values, ",")} : values)
      table.set(row.name, value);
    return true;
  };
  CLI::Option* added = app.add_option(flags, CLI::callback_t(take), help)->required(row.required);
  added->type_name(row.words.empty() ? std::string(row.placeholder) : "{" + joined(row.words, ",") + "}");
  if (row.form == Form::kList) added->delimiter(',');
  if (row.form != Form::kValue && row.count == 0) added->take_all();
  if (row.count > 0) added->expected(row.count)->allow_extra_args();
}

/// A command with the arguments that it would get, since their defaults differ between commands.
struct Candidate {
  Candidate(CLI::App& app, const Command& command)
      : table(options_of(command, arguments)), words(app.add_subcommand(command.name, command.summary)) {
    const auto take = [this](const Words& files) {
      arguments.inputs.clear();
      for (const std::string& file : files) arguments.inputs.push_back(platform::to_path(file));
      return true;
    };
    CLI::Option* inputs = words->add_option(command.operand, CLI::callback_t(take), command.operand_help);
    constexpr int kUnlimited = -1;
    inputs->required()->type_name("FILE")->allow_extra_args();
    inputs->expected(std::max(command.operands, 1), command.operands > 0 ? command.operands : kUnlimited);
    for (const option::Option& row : table.rows()) add_option(*words, table, row);
  }

  Arguments arguments;
  option::Table table;
  CLI::App* words;
};

using Candidates = std::vector<std::unique_ptr<Candidate>>;

/// The words after the program's name, with "help clean" as "clean --help".
Words words_for_parser(std::span<const char* const> given) {
  Words words(given.begin() + (given.empty() ? 0 : 1), given.end());
  if (words.empty() || words.front() != "help") return words;
  return words.size() == 1 || words[1] == "help" ? Words{"--help"} : Words{words[1], "--help"};
}

/// The one that the first word names. Null if that is an option, such as --version.
const Candidate* chosen(const Candidates& candidates, const Words& words) {
  if (words.empty() || words.front().starts_with('-')) return nullptr;
  for (const std::unique_ptr<Candidate>& candidate : candidates) {
    if (candidate->arguments.command->name == words.front()) return candidate.get();
  }
  throw UsageError(unknown_command(words.front()));
}

/// A mistyped option is a likelier cause than what the parser then misses.
std::string cause_of(const CLI::ParseError& error, const Words& words, const Candidate* command) {
  for (const std::string& word : command == nullptr ? Words{} : words) {
    if (word == "--") break;
    if (const std::optional<std::string> unknown = unknown_option(word, command->table)) return *unknown;
  }
  return error.what();
}

}  // namespace

std::optional<Arguments> parse(int count, const char* const* words) {
  CLI::App app(
      "Heals CAD models, lofts sections and reparametrizes curves, with a proven bound on each move.",
      "reparam");
  app.set_version_flag("--version", "reparam " REPARAM_VERSION);
  app.require_subcommand(0, 1);
  Candidates candidates;
  for (const Command& command : commands()) candidates.push_back(std::make_unique<Candidate>(app, command));
  app.footer("\"reparam help COMMAND\" lists the options of a command.");
  const Words given = words_for_parser({words, static_cast<std::size_t>(count)});
  const Candidate* named = chosen(candidates, given);
  try {
    app.parse(Words(given.rbegin(), given.rend()));
    for (const std::unique_ptr<Candidate>& candidate : candidates) {
      if (!candidate->words->parsed()) continue;
      const Arguments& arguments = candidate->arguments;
      candidate->table.check();
      validate(arguments.options.clean.curve);
      if (arguments.json == "-" && arguments.html == "-")
        throw Error("only one report can go to standard output");
      return arguments;
    }
  } catch (const CLI::Success& request) {
    app.exit(request);
    return {};
  } catch (const CLI::ParseError& error) {
    throw UsageError(cause_of(error, given, named));
  } catch (const Error& error) {
    throw UsageError(with_remedy(error.diagnostic(),
                                 named == nullptr ? option::kNoCommand : named->arguments.command->id));
  } catch (const std::runtime_error& error) {
    throw UsageError(error.what());
  }
  throw UsageError("a command is needed, such as: reparam clean part.step -o part_clean.step");
}

}  // namespace reparam::cli
