#include "suggestions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <vector>

namespace reparam::cli {
namespace {

/// How many letters have to be added, dropped, changed or swapped with their neighbour (Damerau).
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector table(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      std::size_t& least = table[i][j] = i + j;
      if (i == 0 || j == 0) continue;
      least = std::min(
          {table[i - 1][j] + 1, table[i][j - 1] + 1, table[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        least = std::min(least, table[i - 2][j - 2] + 1);
    }
  }
  return table.back().back();
}

/// The nearest name that the word begins, or misses by a letter or, if that is long, by two.
std::optional<std::string> nearest(std::string_view word, const std::vector<std::string>& names) {
  constexpr std::size_t kLong = 5;  // In a shorter name, two changed letters make another word.
  const std::string typed = option::folded(word);
  std::optional<std::string> best;
  std::size_t least = 3;
  for (const std::string& name : names) {
    const std::string plain = option::folded(name);
    const std::size_t distance = edit_distance(typed, plain);
    const std::size_t miss =
        typed.size() >= 3 && plain.starts_with(typed) ? std::min<std::size_t>(distance, 2) : distance;
    if (miss < least && (miss < 2 || plain.size() >= kLong)) std::tie(best, least) = std::pair(name, miss);
  }
  return best;
}

std::vector<std::string> flags_of(const option::Table& table) {
  std::vector<std::string> flags = {"--help"};
  for (const option::Option& row : table.rows()) {
    flags.push_back(fmt::format("--{}", row.name));
    if (row.alias.size() > 1) flags.push_back(fmt::format("--{}", row.alias));
    if (row.form == option::Form::kSwitch) flags.push_back(fmt::format("--no-{}", row.name));
  }
  return flags;
}

}  // namespace

std::string unknown_command(std::string_view word) {
  // What other programs call the same job.
  constexpr auto kSynonyms =
      std::to_array<std::pair<std::string_view, const char*>>({{"check", "inspect"},
                                                               {"info", "inspect"},
                                                               {"fix", "heal"},
                                                               {"repair", "heal"},
                                                               {"loft", "match"},
                                                               {"compare", "distance"},
                                                               {"version", "--version"}});
  std::vector<std::string> names;
  for (const Command& command : commands()) names.emplace_back(command.name);
  names.emplace_back("help");
  std::optional<std::string> meant = nearest(word, names);
  for (const auto& [synonym, name] : kSynonyms) {
    if (synonym == option::folded(word)) meant = name;
  }
  return fmt::format(R"("{}" is not a command; {})", word,
                     meant ? fmt::format(R"(did you mean "{}"?)", *meant)
                           : fmt::format("the commands are {}", fmt::join(names, ", ")));
}

std::optional<std::string> unknown_option(std::string_view word, const option::Table& table) {
  const std::string_view flag = word.substr(0, word.find('='));
  const std::vector<std::string> flags = flags_of(table);
  if (!flag.starts_with("--") || flag.size() == 2 || std::ranges::count(flags, flag) > 0) return {};
  std::vector<std::string> owners;
  for (const Command& command : commands()) {
    Arguments unused;
    if (std::ranges::count(flags_of(options_of(command, unused)), flag) > 0)
      owners.emplace_back(command.name);
  }
  if (!owners.empty())
    return fmt::format("{} is not an option of this command, but of {}", flag, fmt::join(owners, ", "));
  const std::optional<std::string> meant = nearest(flag, flags);
  if (!meant) return {};
  return fmt::format("{} is not an option; did you mean {}?", flag, *meant);
}

}  // namespace reparam::cli
