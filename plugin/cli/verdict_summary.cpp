#include "verdict_summary.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "option_text.hpp"
#include "summary.hpp"

namespace reparam::cli {
namespace {

namespace fs = std::filesystem;
using occt::Verdict;

std::string capitalized(std::string text) {
  text.front() = static_cast<char>(std::toupper(static_cast<unsigned char>(text.front())));
  return text;
}

/// As a POSIX shell takes it.
std::string word_of(const fs::path& path) {
  std::string text = (path.string().starts_with('-') ? "." / path : path).string();
  const auto is_plain = [](unsigned char c) {
    return c > 127 || std::isalnum(c) != 0 ||
           std::string_view("_-+./:").find(static_cast<char>(c)) != std::string_view::npos;
  };
  if (std::ranges::all_of(text, is_plain)) return text;
  std::string word = "'";
  for (const char c : text) word += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return word + "'";
}

std::string headline(const occt::Diagnosis& diagnosis) {
  const std::size_t all = diagnosis.bodies.size();
  const auto own = static_cast<std::size_t>(
      std::ranges::count(diagnosis.bodies, diagnosis.verdict, &occt::BodyReport::verdict));
  const std::string subject = all == 1     ? "the model's one body"
                              : own == all ? fmt::format("each of the model's {} bodies", all)
                                           : fmt::format("{} of the model's {} bodies", own, all);
  const bool one = own == 1 || own == all;
  switch (diagnosis.verdict) {
    case Verdict::kSound:
      return all == 0 ? "Sound: the model has only points."
                      : fmt::format("Sound: {} is valid, and passes the Boolean check.", subject);
    case Verdict::kUnchecked:
      return fmt::format("Unchecked: no fault was found, but the Boolean check of {} ran out of time.",
                         subject);
    case Verdict::kMendable:
      return fmt::format("Mendable: {} {} faults that can make fillets, cuts and offsets fail.", subject,
                         one ? "has" : "have");
    default:
      return fmt::format("Broken: {} {} faults that heal cannot mend.", subject, one ? "has" : "have");
  }
}

void add_faults(const occt::Diagnosis& diagnosis, std::vector<std::string>& lines) {
  constexpr std::size_t kListed = 5;  // Bodies. With two faults each, the summary fits a small terminal.
  std::vector<const occt::BodyReport*> faulty;
  for (const occt::BodyReport& body : diagnosis.bodies) {
    if (!body.faults.empty()) faulty.push_back(&body);
  }
  std::ranges::stable_sort(faulty, std::greater(), &occt::BodyReport::verdict);
  for (std::size_t i = 0; i < std::min(faulty.size(), kListed); ++i) {
    for (const Diagnostic& fault : faulty[i]->faults)
      lines.push_back(fmt::format("  {}: {}.", capitalized(title_of(faulty[i]->id)), fault.text));
  }
  if (faulty.size() > kListed)
    lines.push_back(fmt::format("  --json lists the faults of {} more.", faulty.size() - kListed));
}

std::string command_for(const occt::Diagnosis& diagnosis, const fs::path& model) {
  fs::path output =
      option::folded(model.extension().string()) == ".gz" ? fs::path(model).replace_extension() : model;
  std::string extension = output.extension().string();
  std::string flags;
  for (const std::string& need : diagnosis.needs) {
    if (need == "brep") extension = ".brep";
    if (need != "brep") flags += " --" + need;
  }
  output.replace_filename(output.stem().string() + "_healed" + extension);
  return fmt::format("reparam heal {} -o {}{}", word_of(model), word_of(output), flags);
}

std::vector<std::string> verdict_summary(const occt::Diagnosis& diagnosis, const fs::path& model) {
  std::vector<std::string> lines = {headline(diagnosis)};
  add_faults(diagnosis, lines);
  if (diagnosis.verdict == Verdict::kBroken)
    lines.emplace_back("A broken body has to be repaired in the program that made it.");
  if (std::ranges::count(diagnosis.bodies, Verdict::kMendable, &occt::BodyReport::verdict) == 0) return lines;
  if (std::ranges::count(diagnosis.needs, "brep") > 0)
    lines.emplace_back("This format cannot take every repair. A BREP can, but keeps no names or colours.");
  lines.push_back(fmt::format("{}: {}", diagnosis.verdict == Verdict::kBroken ? "For the others, run" : "Run",
                              command_for(diagnosis, model)));
  return lines;
}

}  // namespace

std::vector<std::string> with_verdict(const std::optional<occt::Diagnosis>& diagnosis, const fs::path& model,
                                      std::vector<std::string> lines) {
  if (!diagnosis) return lines;
  const std::vector<std::string> opening = verdict_summary(*diagnosis, model);
  lines.insert(lines.begin(), opening.begin(), opening.end());
  for (const Diagnostic& hint : diagnosis->hints) lines.push_back(fmt::format("Besides, {}.", hint.text));
  return lines;
}

}  // namespace reparam::cli
