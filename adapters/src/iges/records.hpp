// Finds the entities of an IGES file in its lines, and writes the file again with some of them replaced.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace reparam::occt::iges {

/// What replaces an entity's parameters.
struct Replacement {
  int type;
  int form;
  std::vector<std::string> parameters;  ///< After the type.
};

class Records {
 public:
  /// Throws Error for a truncated or malformed file. The text must outlive this.
  explicit Records(std::string_view text);

  /// Entities count from 1. Entity n has the directory number 2n - 1, by which others point at it.
  [[nodiscard]] int size() const { return static_cast<int>(entities_.size()); }
  [[nodiscard]] int type(int entity) const { return entities_[entity - 1].type; }
  [[nodiscard]] int form(int entity) const { return entities_[entity - 1].form; }
  /// The view, or the association of views, that the directory entry points to. Zero if none.
  [[nodiscard]] int view(int entity) const;

  /// The parameters after the type, without blanks. A string, which may hold any delimiter, comes as "H".
  /// Throws Error if they do not end, unless `lenient`.
  [[nodiscard]] std::vector<std::string> parameters(int entity, bool lenient = false) const;

  /// Lines of eighty columns that end in a line feed.
  [[nodiscard]] std::string normalized() const;

  /// Other entities keep their lines, and only get new numbers for them.
  [[nodiscard]] std::string with(const std::map<int, Replacement>& replacements) const;

 private:
  struct Line {
    std::string_view columns;  ///< Eighty, unless a line of text is short or long.
    std::string_view ending;
    std::size_t number;

    [[nodiscard]] char section() const { return columns[columns.size() - 8]; }
  };
  struct Entity {
    int type;
    int form;
    std::size_t first;  ///< Of its parameter lines.
    std::size_t count;
  };

  void split();
  void read_directory();
  [[nodiscard]] std::vector<std::string> packed(int entity, const Replacement& replacement) const;

  std::string_view text_;
  std::vector<Line> lines_;
  std::size_t directory_ = 0;  ///< Where those sections start.
  std::size_t parameters_ = 0;
  std::vector<Entity> entities_;
  char separator_ = ',';
  char terminator_ = ';';
};

}  // namespace reparam::occt::iges
