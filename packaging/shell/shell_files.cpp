// Fills in the templates of the man page and of the completion for bash, from the table of options.
// Usage: reparam_shell_files TEMPLATE OUTPUT VERSION
#include <fmt/format.h>

#include <fstream>
#include <iostream>
#include <sstream>

#include "commands.hpp"

namespace reparam::cli {
namespace {

using option::Form;
using option::Option;

std::string replaced(std::string text, std::string_view from, std::string_view to) {
  for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size()))
    text.replace(at, from.size(), to);
  return text;
}

bool takes_value(const Option& row) { return row.form != Form::kFlag && row.form != Form::kSwitch; }

std::vector<std::string> flags_of(const Option& row) {
  std::vector<std::string> flags = {fmt::format("--{}", row.name)};
  if (!row.alias.empty()) flags.push_back(fmt::format("{}{}", row.alias.size() == 1 ? "-" : "--", row.alias));
  if (row.form == Form::kSwitch) flags.push_back(fmt::format("--no-{}", row.name));
  return flags;
}

/// As text of roff, in which a plain hyphen is no minus, and a dot or a quote could start a request.
std::string roff(std::string_view text) {
  return "\\&" + replaced(replaced(std::string(text), "\\", "\\e"), "-", "\\-");
}

std::string man_entry(const Option& row) {
  // A long list of choices may break after each.
  const std::string value = row.words.empty()
                                ? roff(row.placeholder)
                                : replaced(roff(fmt::to_string(fmt::join(row.words, "|"))), "|", "|\\:");
  std::string help = fmt::format("{}.", row.help);
  if (!row.usual.empty()) help += fmt::format(" Default: {}.", row.usual);
  if (!row.needed.empty())
    help += fmt::format(" Needs --{}{}{}.", row.needed, row.needed_word.empty() ? "" : " ", row.needed_word);
  if (!row.excluded.empty()) help += fmt::format(" Not with --{}.", row.excluded);
  if (row.required) help += " Required.";
  return fmt::format(".TP\n\\fB{}\\fR{}\n{}\n", roff(fmt::to_string(fmt::join(flags_of(row), ", "))),
                     takes_value(row) ? " \\fI" + value + "\\fR" : "", roff(help));
}

std::string man_section(const Command& command, const option::Table& table) {
  std::string operands = command.operand;
  for (int k = 1; k < command.operands; ++k) operands += fmt::format(" {}", command.operand);
  std::string text = fmt::format(".SS \"reparam {} {}{}\"\n{}.\n{}: {}.\n", command.name, operands,
                                 command.operands == 0 ? "..." : "", roff(command.summary),
                                 roff(command.operand), roff(command.operand_help));
  for (const Option& row : table.rows()) text += man_entry(row);
  return text;
}

/// The branches of bash's `case` over "COMMAND OPTION".
std::string completion_cases(const Command& command, const option::Table& table) {
  std::string text;
  std::string all;
  for (const Option& row : table.rows()) {
    const bool file = row.words.empty() && (row.placeholder == "FILE" || row.placeholder == "LAW");
    for (const std::string& flag : flags_of(row)) {
      all += flag + " ";
      if (!takes_value(row)) continue;
      text += fmt::format("    '{} {}') words='{}' files={} ;;\n", command.name, flag,
                          fmt::join(row.words, " "), file ? "yes" : "no");
    }
  }
  return text + fmt::format("    '{} '*) flags='{}--help' ;;\n", command.name, all);
}

std::string filled(std::string text, std::string_view version) {
  std::string names;
  std::string sections;
  std::string cases;
  for (const Command& command : commands()) {
    Arguments arguments;
    const option::Table table = options_of(command, arguments);
    names += fmt::format("{} ", command.name);
    sections += man_section(command, table);
    cases += completion_cases(command, table);
  }
  text = replaced(replaced(std::move(text), "@VERSION@", version), "@COMMANDS@ ", names);
  return replaced(replaced(std::move(text), "@SECTIONS@\n", sections), "@CASES@\n", cases);
}

}  // namespace
}  // namespace reparam::cli

int main(int count, char** words) try {
  if (count != 4) throw reparam::Error("usage: reparam_shell_files TEMPLATE OUTPUT VERSION");
  std::ostringstream text;
  if (!(text << std::ifstream(words[1]).rdbuf()))
    throw reparam::Error(fmt::format("cannot read {}", words[1]));
  reparam::occt::write_file(words[2], reparam::cli::filled(text.str(), words[3]));
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
