// Options as names and texts, which is how the C interface and DRAW get them.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "reparam/distance.hpp"
#include "reparam/laws.hpp"
#include "reparam/points.hpp"

namespace reparam::plugin {

/// Reading a setting uses it up. Each reader throws Error for a value of the wrong kind.
class Settings {
 public:
  /// Letter case, '-' and '_' do not count in a name or a word.
  void set(std::string_view name, std::string value);

  [[nodiscard]] bool has(std::string_view name) const;
  std::optional<std::string> text(std::string_view name);
  /// With spaces or commas between them. Empty if it is not set.
  std::vector<double> numbers(std::string_view name);
  double number(std::string_view name, double otherwise);
  int count(std::string_view name, int otherwise);
  bool flag(std::string_view name, bool otherwise = false);
  std::optional<Point> point(std::string_view name);

  /// The words are in the order of the enumeration.
  template <class Enum>
  Enum choice(std::string_view name, const std::vector<std::string_view>& words, Enum otherwise) {
    return static_cast<Enum>(position(name, words).value_or(static_cast<std::size_t>(otherwise)));
  }

  Options curve_options(Options options = {});
  MatchOptions match_options();
  DistanceOptions distance_options();
  PointOptions point_options();

  /// The law that "law" names, or the table of "times" and "distances" or "speeds". If there is a function,
  /// that one.
  Law law(const std::optional<Curve>& function = {});

  /// Throws Error if a setting has not been read.
  void finish() const;

 private:
  struct Entry {
    std::string name;
    std::string value;
  };
  std::optional<std::size_t> position(std::string_view name, const std::vector<std::string_view>& words);

  std::map<std::string, Entry> entries_;
};

}  // namespace reparam::plugin
