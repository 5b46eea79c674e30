// Options from text, for callers that have no parser of their own.
#include "option_table.hpp"
#include "reparam/options.hpp"

namespace reparam {

bool set_option(Options& options, std::string_view name, std::string_view value) {
  option::Table table(option::kLibrary);
  option::add_curve_options(table, options);
  return table.set(name, value);
}

}  // namespace reparam
