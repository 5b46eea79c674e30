#include "reparam/occt/sample_table.hpp"

#include <fmt/compile.h>
#include <fmt/format.h>
#include <utf8.h>

#include <algorithm>
#include <array>

#include "io/gzip.hpp"
#include "platform/files.hpp"
#include "text/encoding.hpp"
#include "text/strings.hpp"

namespace reparam::occt {
namespace {

/// Beyond ASCII, all but the blocks that hold signs, currencies and digits which spreadsheets read.
bool is_letter(char32_t code) {
  constexpr std::array<std::pair<char32_t, char32_t>, 9> kSigns = {{{0, 'A' - 1},
                                                                    {'Z' + 1, 'a' - 1},
                                                                    {'z' + 1, 0xBF},
                                                                    {0x660, 0x66D},  // Arabic digits.
                                                                    {0x6F0, 0x6F9},
                                                                    {0x966, 0x96F},  // Devanagari digits.
                                                                    {0x2000, 0x303F},
                                                                    {0xFE00, 0xFF20},  // Full-width forms.
                                                                    {0xFFE0, 0xFFFF}}};
  return std::ranges::none_of(kSigns,
                              [&](const auto& block) { return code >= block.first && code <= block.second; });
}

/// Whether the name is a truth value, a word for a number, or a month with digits after it.
bool is_value_word(std::string_view name) {
  constexpr std::array<std::string_view, 12> kMonths = {"JANUARY",   "FEBRUARY", "MARCH",    "APRIL",
                                                        "MAY",       "JUNE",     "JULY",     "AUGUST",
                                                        "SEPTEMBER", "OCTOBER",  "NOVEMBER", "DECEMBER"};
  constexpr std::array<std::string_view, 5> kValues = {"TRUE", "FALSE", "NAN", "INF", "INFINITY"};
  const std::string text = upper_case(trimmed(name));
  const std::string word = text.substr(0, text.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ"));
  const bool month =
      word.size() >= 3 && std::ranges::any_of(kMonths, [&](auto full) { return full.starts_with(word); });
  return month ? text.find_first_of("0123456789") != std::string::npos
               : std::ranges::count(kValues, text) > 0;
}

/// Always quoted, so that it is one cell whichever separator a spreadsheet assumes. Quotes alone do not stop
/// a formula.
std::string text_cell(std::string_view name) {
  const std::string text = as_utf8(name);
  const bool plain =
      text.empty() || (is_letter(utf8::peek_next(text.begin(), text.end())) && !is_value_word(text));
  std::string cell = plain ? "\"" : "\"'";
  for (const char c : text) {
    if (c == '"') cell += c;
    cell += static_cast<unsigned char>(c) < ' ' || c == '\x7F' ? ' ' : c;
  }
  return cell + '"';
}

void check_extension(const std::filesystem::path& path) {
  const bool packed = upper_case(platform::to_text(path.extension())) == ".GZ";
  const std::string extension = upper_case(platform::to_text((packed ? path.stem() : path).extension()));
  if (!extension.empty() && extension != ".CSV" && extension != ".TXT")
    throw Error(
        fmt::format("{}: cannot be written: samples go into a .csv file", as_utf8(platform::to_text(path))));
}

}  // namespace

std::string sample_table(const std::filesystem::path& path, const std::vector<NamedSamples>& curves) {
  check_extension(path);
  const bool ascii = std::ranges::all_of(curves, [](const NamedSamples& curve) {
    return std::ranges::all_of(curve.name, [](char c) { return static_cast<unsigned char>(c) < 0x80; });
  });
  // Without a byte-order mark, Excel reads UTF-8 as a code page.
  std::string text = ascii ? "" : "\xEF\xBB\xBF";
  text += "curve,section,x,y,z,tx,ty,tz,distance,time,speed\n";
  fmt::memory_buffer row;
  for (std::size_t k = 0; k < curves.size(); ++k) {
    const std::string label = fmt::format("{},{}", text_cell(curves[k].name), k + 1);
    for (const auto& [point, tangent, distance, time, speed] : curves[k].samples) {
      row.clear();
      // Adding 0 turns -0 into 0.
      for (const double number :
           {point[0], point[1], point[2], tangent[0], tangent[1], tangent[2], distance, time, speed})
        fmt::format_to(fmt::appender(row), FMT_COMPILE(",{}"), number + 0.0);
      text.append(label).append(row.data(), row.size()) += '\n';
    }
  }
  return packed_for(path, std::move(text));
}

}  // namespace reparam::occt
