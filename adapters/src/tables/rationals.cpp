// Rational functions in curve JSON.
#include <fmt/core.h>

#include "batch/naming.hpp"
#include "io/input.hpp"
#include "json/json_text.hpp"
#include "reparam/occt/tables.hpp"
#include "text/encoding.hpp"
#include "text/strings.hpp"

namespace reparam::occt {
namespace {

Rational rational_of(const Json& entry) {
  Rational rational;
  const Json& basis = required(entry, "basis");
  const std::string word = basis.is_string() ? upper_case(trimmed(basis.get<std::string>())) : "";
  if (word != "POWER" && word != "BERNSTEIN")
    throw Error(fmt::format(R"(the basis is {}, but must be "power" or "bernstein")", excerpt(basis.dump())));
  rational.basis = word == "POWER" ? Rational::Basis::kPower : Rational::Basis::kBernstein;
  rational.numerator = points_of(required(entry, "numerator"), "numerator coefficient", rational.dimension);
  rational.denominator = numbers_of(required(entry, "denominator"), "denominator coefficient");
  if (const Json* domain = member(entry, "domain")) {
    const std::vector<double> ends = numbers_of(*domain, "domain end");
    if (ends.size() != 2) throw Error(fmt::format("the domain has {} numbers, but needs 2", ends.size()));
    rational.domain = {ends[0], ends[1]};
  }
  return rational;
}

}  // namespace

std::vector<NamedStandardForm> standardize_file(const std::filesystem::path& path) {
  std::vector<NamedStandardForm> forms;
  about_file(path, [&] {
    const Input input(path);
    if (input.format != Format::kJson)
      throw Error(fmt::format("this is {}, but only curve JSON can hold a curve that is not in standard form",
                              name_of(input.format)));
    const Json root = parse_json(input.text.content);
    for (const Json* entry : curve_entries(root)) {
      const std::string name = name_of(*entry, forms.size());
      const bool function = member(*entry, "numerator") != nullptr;
      naming({name, ""}, [&] {
        forms.push_back(
            {name, function ? standardize(rational_of(*entry)) : standardize(curve_data(*entry))});
      });
    }
  });
  return forms;
}

}  // namespace reparam::occt
