// The readers and editors of model files.
#include <map>

#include "files/brep.hpp"
#include "files/open_file.hpp"
#include "iges/splines.hpp"
#include "steps/steps.hpp"
#include "targets.hpp"

namespace reparam::fuzz {
namespace {

void edit_file(occt::Format format, const std::string& bytes) {
  const occt::Input input("fuzz", format, bytes);
  const occt::CleanOptions options = {.curve = kOptions, .threads = 1};
  // Without a trial, which would fuzz OCCT's parser and importer.
  for (const occt::Recipe& recipe : {occt::cleaning(), occt::healing()}) {
    const std::unique_ptr<occt::FileSource> file = open_file(input, options, recipe.scope);
    const std::string text = file->written(repair(*file, recipe, options, {}, {}).changes);
    const occt::Input output("fuzz", format, encode(text, input.text.encoding));
    require(accepted([&] { open_file(output); }), "a written file can be read");
  }
}

}  // namespace

void edit_step(const std::string& bytes) { edit_file(occt::Format::kStep, bytes); }
void edit_json(const std::string& bytes) { edit_file(occt::Format::kJson, bytes); }

/// Without OCCT's own parser, which follows ours and does not survive every damaged entity.
void edit_iges(const std::string& bytes) {
  const occt::Text text = occt::decode(bytes);
  const occt::iges::Records records(text.content);
  std::map<int, occt::iges::Replacement> replacements;
  for (int entity = 1; entity <= records.size(); ++entity) {
    if (records.type(entity) == occt::iges::kSpline || records.type(entity) == occt::iges::kLine)
      replacements[entity] = replacement(records, entity, read_curve(records, entity, 3).curve);
  }
  for (const std::string& written : {records.normalized(), records.with(replacements)}) {
    const auto read_back = [&] {
      require(occt::iges::Records(written).size() == records.size(), "all entities stay");
    };
    require(accepted(read_back), "a written file can be read");
  }
}

void check_brep(const std::string& bytes) { occt::check_brep_text(bytes); }

}  // namespace reparam::fuzz
