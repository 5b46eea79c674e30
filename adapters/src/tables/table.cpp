// The rows of a table all have numbers in the same fields. The separator is the one under which most lines
// agree on that. What stands before the first row is a title or a header; between the rows, any other line is
// an error.
#include "tables/table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "reparam/error.hpp"
#include "tables/fields.hpp"
#include "tables/lines.hpp"
#include "text/encoding.hpp"
#include "text/strings.hpp"

namespace reparam::occt {
namespace {

/// Columns past this are not looked at, which bounds the work on a line that is no row at all.
constexpr std::size_t kMaxColumns = 256;

using Fields = std::vector<std::string_view>;

[[noreturn]] void fail(const Line& line, std::string_view cause) { fail_at(line.number, cause); }

/// Without the remarks at their ends.
std::vector<Line> bare_lines(std::string_view text) {
  std::vector<Line> lines = lines_of(text, "#%!/");
  for (Line& line : lines) {
    if (!line.comment) line.text = line.text.substr(0, line.text.find(" #"));
  }
  return lines;
}

/// An 'n' for each field that is a number, and a '-' for any other before the last of those.
std::string pattern_of(const Fields& fields) {
  std::string pattern;
  for (std::size_t i = 0; i < std::min(fields.size(), kMaxColumns); ++i)
    pattern += is_numeric(fields[i]) ? 'n' : '-';
  return pattern.substr(0, pattern.rfind('n') + 1);
}

struct Dialect {
  char separator = 0;
  std::string pattern = {};
};

/// How well a separator explains the lines that have one pattern under it.
struct Score {
  std::size_t rows = 0;
  std::ptrdiff_t text_fields = 0;
};

Dialect dialect_of(const std::vector<Line>& lines) {
  // Lines, spread over the file: enough to outvote any header, and few enough to split five times.
  constexpr std::size_t kSample = 400;
  // A separator that cuts numbers apart leaves scraps of text, and may by chance agree on a few rows more. So
  // one that leaves less text wins if it has at least this many tenths of the other's rows.
  constexpr std::size_t kTenths = 7;
  Dialect best;
  Score best_score;
  Fields fields;
  for (const char separator : {'\t', ';', '|', kBlanks, ','}) {
    std::map<std::string, Score> scores;  // By pattern.
    for (std::size_t i = 0; i < lines.size(); i += 1 + lines.size() / kSample) {
      split_fields(lines[i].text, separator, fields);
      const std::string pattern = pattern_of(fields);
      if (lines[i].comment || std::ranges::count(pattern, 'n') < 2) continue;
      ++scores[pattern].rows;
      scores[pattern].text_fields += std::ssize(fields) - std::ranges::count(pattern, 'n');
    }
    for (const auto& [pattern, score] : scores) {
      const bool cleaner =
          score.text_fields < best_score.text_fields && 10 * score.rows >= kTenths * best_score.rows;
      const bool dirtier =
          score.text_fields > best_score.text_fields && 10 * best_score.rows >= kTenths * score.rows;
      if (cleaner || (!dirtier && score.rows > best_score.rows))
        std::tie(best, best_score) = std::pair(Dialect{separator, pattern}, score);
    }
  }
  if (best.separator != 0) return best;
  if (lines.empty()) throw Error("the file holds no numbers");
  fail(lines.back(),
       fmt::format("no line holds two or more numbers; this one is \"{}\"", excerpt(lines.back().text)));
}

/// Sorts the lines into the rows and what stands around them.
class RowReader {
 public:
  RowReader(std::string_view text, Table& table)
      : lines_(bare_lines(text)), dialect_(dialect_of(lines_)), table_(table) {
    std::vector<const Line*> others;
    for (const Line& line : lines_) {
      if (!line.comment && pattern_of(split(line)) == dialect_.pattern) {
        if (rows_.empty()) read_header(others);
        for (const Line* other : rows_.empty() ? std::vector<const Line*>{} : others)
          skip_repeated_header(*other);
        others.clear();
        rows_.push_back(&line);
      } else if (rows_.empty() || !line.comment) {
        others.push_back(&line);
      }
    }
    for (const Line* line : others) skip_remark(*line, true);
  }

  void read_numbers(char given_mark) {
    DecimalMark mark(given_mark, dialect_.separator);
    for (auto row = rows_.begin(); row != rows_.end() && !mark.is_known(); ++row) {
      split(**row);
      for (const Column& column : table_.columns) mark.look_at(fields_[column.number - 1], (*row)->number);
    }
    for (Column& column : table_.columns) column.values.reserve(rows_.size());
    for (const Line* row : rows_) {
      split(*row);
      table_.lines.push_back(row->number);
      for (Column& column : table_.columns)
        column.values.push_back(mark.read(fields_[column.number - 1], row->number));
    }
  }

 private:
  const Fields& split(const Line& line) {
    split_fields(line.text, dialect_.separator, fields_);
    return fields_;
  }

  void read_header(const std::vector<const Line*>& head) {
    std::vector<std::string> names;
    for (const Line* line : head) {
      if (upper_case(trimmed(line->text)).starts_with("SEP=")) continue;
      const std::vector<std::string> found = names_on(line->text, dialect_.separator);
      const bool fits = found.size() >= dialect_.pattern.size() && pattern_of(split(*line)).empty();
      if (fits && !add_units(found, names)) std::tie(names, header_) = std::pair(found, line->text);
      if (!line->comment && !fits) skip_remark(*line, false);
      if (line == head.front())
        table_.title = trimmed(line->text.substr(0, line->text.find_last_not_of(",;\t\r") + 1));
    }
    for (std::size_t i = 0; i < dialect_.pattern.size(); ++i) {
      if (dialect_.pattern[i] == 'n')
        table_.columns.push_back({static_cast<int>(i) + 1, i < names.size() ? names[i] : ""});
    }
  }

  [[noreturn]] void reject(const Line& line) {
    split(line);
    for (std::size_t i = 0; i < std::min(fields_.size(), dialect_.pattern.size()); ++i) {
      if (dialect_.pattern[i] == 'n' && !is_numeric(fields_[i]))
        fail(line, fmt::format("column {} holds \"{}\", where the other rows have a number", i + 1,
                               excerpt(fields_[i])));
    }
    fail(line, fmt::format("it has {} numbers, but the other rows have {}",
                           std::ranges::count(pattern_of(fields_), 'n'),
                           std::ranges::count(dialect_.pattern, 'n')));
  }

  void skip_repeated_header(const Line& line) {
    if (line.text == header_) return;
    const bool set_apart = line.number > rows_.back()->number + 1;
    if (set_apart && dialect_.separator == kBlanks && !pattern_of(split(line)).starts_with('n') &&
        fields_.size() > dialect_.pattern.size())
      fail(line, fmt::format("\"{}\" looks like the title of a second table; give each a file of its own",
                             excerpt(trimmed(line.text))));
    reject(line);
  }

  /// Before the first row or after the last, a line that looks like a damaged row is not taken for a remark.
  void skip_remark(const Line& line, bool after) {
    const std::string pattern = pattern_of(split(line));
    const std::size_t first = dialect_.pattern.find('n');
    const auto numbers = std::ranges::count(pattern, 'n');
    const bool starts_like_a_row = pattern.size() > first && pattern[first] == 'n' &&
                                   (after || fields_.size() > 1) &&
                                   fields_.size() <= dialect_.pattern.size() + 1;
    const bool one_field_off = numbers >= 2 && fields_.size() == dialect_.pattern.size() &&
                               numbers + 1 == std::ranges::count(dialect_.pattern, 'n');
    const bool counts = !after && numbers == 2 && fields_.size() == 2 &&
                        fields_[0].find_first_of(".,") == std::string_view::npos;
    // A number and an empty cell; or any number between the header and the first row.
    const bool cut_short =
        numbers >= 1 && dialect_.separator != kBlanks &&
        line.text.find(dialect_.separator) != std::string_view::npos &&
        numbers + 1 == std::ranges::count(dialect_.pattern, 'n') &&
        (std::ranges::count(fields_, "") + numbers == std::ssize(fields_) || (!after && !header_.empty()));
    if ((starts_like_a_row || one_field_off || cut_short) && !counts) reject(line);
    if (after)
      table_.warnings.push_back(fmt::format("line {} is not a row, and was left out: \"{}\"", line.number,
                                            excerpt(trimmed(line.text))));
  }

  std::vector<Line> lines_;
  Dialect dialect_;
  Table& table_;
  Fields fields_;
  std::vector<const Line*> rows_;
  std::string_view header_;
};

}  // namespace

bool Column::is_named(std::initializer_list<std::string_view> words) const {
  std::string plain = " " + upper_case(name) + " ";
  std::ranges::replace_if(
      plain, [](char c) { return (c < 'A' || c > 'Z') && static_cast<unsigned char>(c) < 0x80; }, ' ');
  return std::ranges::any_of(words, [&](std::string_view word) {
    return plain.find(fmt::format(" {} ", word)) != std::string::npos;
  });
}

Table::Table(std::string_view text, char decimal_mark) {
  const std::string plain = with_plain_signs(as_utf8(text));
  RowReader(plain, *this).read_numbers(decimal_mark);
}

const Column& Table::column(int number) const {
  const auto found = std::ranges::find(columns, number, &Column::number);
  if (found == columns.end())
    throw Error(fmt::format("line {}: there is no number in column {}", lines.front(), number));
  return *found;
}

}  // namespace reparam::occt
