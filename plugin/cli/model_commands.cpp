// The commands that take whole models, one after another. A bad file does not stop the others.
#include "commands.hpp"
#include "console.hpp"
#include "model_batch.hpp"
#include "reparam/occt/heal.hpp"
#include "reporter.hpp"

namespace reparam::cli {
namespace {

namespace fs = std::filesystem;

/// Runs the work under a progress bar.
template <class Work>
auto with_progress(const Arguments& arguments, const fs::path& input, const Work& work) {
  ProgressBar bar(input.filename().string(), arguments.progress);
  return work(bar.Start());
}

/// Only a page needs it, and a pipe cannot be read twice.
std::optional<occt::Outliner> outliner_for(const Arguments& arguments, const fs::path& input) {
  std::error_code missing;
  if (arguments.html.empty() || !fs::is_regular_file(input, missing)) return {};
  return occt::Outliner(input);
}

occt::FileOptions with_verdict(occt::FileOptions options, const Arguments& arguments) {
  options.clean.diagnose = !arguments.no_verdict;
  return options;
}

template <class Work>
Exit for_each_model(const ModelBatch& batch, const Work& work) {
  const Arguments& arguments = batch.arguments;
  Reporter reporter(arguments, batch.outputs);
  for (const auto& [folder, message] : batch.faults) reporter.add_failure(folder, Error(message));
  for (std::size_t i = 0; i < arguments.inputs.size(); ++i) {
    const fs::path& input = arguments.inputs[i];
    try {
      const std::optional<occt::Outliner> outliner = outliner_for(arguments, input);
      work(reporter, input, i);
      reporter.page().locate(outliner);
    } catch (const Error& error) {
      if (interruption() != 0) throw occt::Cancelled();
      reporter.add_failure(input, error);
    }
  }
  return reporter.finish();
}

Exit change_models(const Arguments& arguments, decltype(&occt::clean_file) change) {
  const ModelBatch batch(arguments);
  const Folder folder(batch.into_folder ? arguments.output : fs::path());
  return for_each_model(batch, [&](Reporter& reporter, const fs::path& input, std::size_t i) {
    const fs::path& output = batch.outputs[i];
    const Folder subfolder(batch.into_folder ? output.parent_path() : fs::path());
    reporter.add(input, output, with_progress(arguments, input, [&](const auto& range) {
                   return change(input, output, with_verdict(arguments.options, arguments), range);
                 }));
  });
}

}  // namespace

Exit inspect(const Arguments& arguments) {
  return for_each_model(
      ModelBatch(arguments), [&](Reporter& reporter, const fs::path& input, std::size_t /*i*/) {
        reporter.add(input, with_progress(arguments, input, [&](const auto& range) {
                       return occt::inspect_file(input, with_verdict(arguments.options, arguments), range);
                     }));
      });
}

Exit clean(const Arguments& arguments) { return change_models(arguments, occt::clean_file); }
Exit heal(const Arguments& arguments) { return change_models(arguments, occt::heal_file); }

}  // namespace reparam::cli
