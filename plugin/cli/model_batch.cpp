#include "model_batch.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "commands.hpp"
#include "reparam/occt/folders.hpp"
#include "reporter.hpp"

namespace reparam::cli {
namespace {

namespace fs = std::filesystem;

bool is_folder(const fs::path& path) {
  std::error_code missing;
  return fs::is_directory(path, missing);
}

fs::path resolved(const fs::path& path) {
  std::error_code missing;
  const fs::path full = fs::weakly_canonical(fs::absolute(path, missing), missing);
  return missing ? path : full;
}

struct Model {
  fs::path input;
  fs::path place;  ///< In an output folder.
};

/// One folder gives its content to the output folder. Beside other inputs it keeps its name there.
void add_folder(const Arguments& given, const fs::path& folder, std::vector<Model>& models,
                ModelBatch& batch) {
  const bool takes_json = given.command->id != option::kHeal;
  const occt::FolderListing listing = occt::models_in(folder, {given.output, takes_json});
  const fs::path top = given.inputs.size() > 1 ? resolved(folder).filename() : fs::path();
  std::set<fs::path> files;
  for (const fs::path& model : listing.models) {
    // A file that is replaced where it lies is taken once, however many links lead to it.
    if (given.in_place && given.output.empty() && !files.insert(resolved(folder / model)).second) continue;
    models.push_back({folder / model, top / model});
  }
  for (const std::string& fault : listing.faults) batch.faults.emplace_back(folder, fault);
  if (listing.models.empty() && listing.faults.empty()) {
    batch.faults.emplace_back(
        folder, fmt::format("{}: the folder holds no {} file", folder.string(),
                            takes_json ? "STEP, IGES, BREP or curve JSON" : "STEP, IGES or BREP"));
  }
}

fs::path output_of(const Arguments& given, const Model& model, bool into_folder) {
  fs::path output = into_folder            ? given.output / model.place
                    : given.output.empty() ? model.input
                                           : given.output;
  if (given.format.empty()) return output;
  if (option::folded(output.extension().string()) == ".gz") output.replace_extension();
  return output.replace_extension(given.format);
}

std::vector<fs::path> outputs_of(const Arguments& given, const std::vector<Model>& models, bool into_folder) {
  if (given.output.empty() && !given.in_place)
    throw UsageError("name the output with -o, or replace the input with --in-place");
  if (!given.format.empty() && !into_folder)
    throw UsageError("--format is for an output folder; a file's format goes by its extension");
  std::set<fs::path> inputs;
  for (const Model& model : models) inputs.insert(resolved(model.input));
  std::vector<fs::path> outputs;
  std::map<fs::path, fs::path> sources;
  for (const Model& model : models) {
    fs::path output = output_of(given, model, into_folder);
    const bool own = same_file(model.input, output);
    if (own ? !given.in_place : inputs.contains(resolved(output))) {
      throw UsageError(fmt::format("the output would replace the input {}{}", output.string(),
                                   own ? "; --in-place allows that" : ""));
    }
    if (const auto [first, fresh] = sources.emplace(resolved(output), model.input); !fresh) {
      throw UsageError(fmt::format("{} and {} would both be written to {}", first->second.string(),
                                   model.input.string(), output.string()));
    }
    outputs.push_back(std::move(output));
  }
  return outputs;
}

}  // namespace

ModelBatch::ModelBatch(const Arguments& given)
    : arguments(given),
      into_folder(!given.output.empty() && (given.inputs.size() > 1 || !given.output.has_filename() ||
                                            is_folder(given.output) || is_folder(given.inputs.front()))) {
  std::vector<Model> models;
  for (const fs::path& input : given.inputs) {
    if (is_folder(input)) {
      add_folder(given, input, models, *this);
    } else {
      models.push_back({input, input.filename()});
    }
  }
  arguments.inputs.clear();
  for (const Model& model : models) arguments.inputs.push_back(model.input);
  if (given.command->id != option::kInspect) outputs = outputs_of(given, models, into_folder);
}

Folder::Folder(const fs::path& path) {
  if (path.empty()) return;
  std::error_code failure;
  for (fs::path part = resolved(path); part.has_relative_path() && !fs::exists(part, failure);
       part = part.parent_path())
    made_.push_back(part);
  fs::create_directories(path, failure);
  if (failure)
    throw Error(fmt::format("{}: the folder cannot be made: {}", path.string(), failure.message()));
}

Folder::~Folder() {
  std::error_code not_empty;
  for (const fs::path& part : made_) fs::remove(part, not_empty);
}

}  // namespace reparam::cli
