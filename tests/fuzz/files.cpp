// The readers and editors of model files.
#include <map>

#include "files/brep.hpp"
#include "files/open_file.hpp"
#include "iges/splines.hpp"
#include "targets.hpp"

namespace reparam::fuzz {
namespace {

void edit_file(occt::Format format, const std::string& bytes) {
  const occt::Input input("fuzz", format, bytes);
  const std::unique_ptr<occt::CurveFile> file = open_file(input);
  occt::Contents contents = file->read({});
  occt::Batch batch(std::move(contents.jobs), {.curve = kOptions, .threads = 1}, contents.diagonal);
  batch.clean(
      [&](std::size_t i, double error) {
        return occt::Sides{file->pcurves(i, error), file->bare_faces(i)};
      },
      {});
  file->review(batch);
  const occt::Input output("fuzz", format, encode(file->written(batch), input.text.encoding));
  require(accepted([&] { open_file(output)->read({}); }), "a written file can be read");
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
