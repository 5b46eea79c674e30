// Options as names and texts, which is how the C interface and DRAW get them before the operation is known.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "command_options.hpp"
#include "option.hpp"
#include "reparam/distance.hpp"

namespace reparam::plugin {

/// Reading a setting uses it up. Each reader throws Error for a bad value.
class Settings {
 public:
  explicit Settings(option::FrontEnd front_end = option::kLibrary) : front_end_(front_end) {}

  /// Letter case, '-' and '_' do not count in a name or a word.
  void set(std::string_view name, std::string value);

  /// Fills a struct through its section of the table of options.
  template <class Struct>
  Struct read(void (*section)(option::Table&, Struct&), Struct options = {}) {
    option::Table table(front_end_);
    section(table, options);
    apply(table);
    return options;
  }

  Options curve_options(const Options& options = {});
  MatchOptions match_options();
  DistanceOptions distance_options();
  FitOptions point_options();

  /// The law that "law" names, a table of two of "times", "distances" and "speeds", or a "feed". If there is
  /// a function, that one.
  Law law(const std::optional<Curve>& function = {});

  /// Throws Error if a setting has not been read.
  void finish() const;

 private:
  struct Entry {
    std::string name;
    std::string value;
  };
  void apply(option::Table& table);

  option::FrontEnd front_end_;
  std::map<std::string, Entry> entries_;  ///< By their folded names.
};

}  // namespace reparam::plugin
