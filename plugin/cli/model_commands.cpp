// The commands that take whole models, one after another. A bad file does not stop the others.
#include <fmt/core.h>

#include <map>
#include <set>

#include <cctype>
#include "commands.hpp"
#include "console.hpp"
#include "reparam/occt/heal.hpp"
#include "reporter.hpp"

namespace reparam::cli {
namespace {

namespace fs = std::filesystem;

bool into_folder(const Arguments& arguments) {
  std::error_code missing;
  return !arguments.output.empty() && (arguments.inputs.size() > 1 || !arguments.output.has_filename() ||
                                       fs::is_directory(arguments.output, missing));
}

fs::path resolved(const fs::path& path) {
  std::error_code missing;
  const fs::path full = fs::weakly_canonical(fs::absolute(path, missing), missing);
  return missing ? path : full;
}

std::vector<fs::path> outputs_of(const Arguments& arguments) {
  if (arguments.output.empty() && !arguments.in_place)
    throw UsageError("name the output with -o, or replace the input with --in-place");
  const bool folder = into_folder(arguments);
  if (!arguments.format.empty() && !folder)
    throw UsageError("--format is for an output folder; a file's format goes by its extension");
  std::set<fs::path> inputs;
  for (const fs::path& input : arguments.inputs) inputs.insert(resolved(input));
  std::vector<fs::path> outputs;
  std::map<fs::path, fs::path> sources;
  for (const fs::path& input : arguments.inputs) {
    fs::path output = folder                     ? arguments.output / input.filename()
                      : arguments.output.empty() ? input
                                                 : arguments.output;
    if (!arguments.format.empty()) {
      std::string last = output.extension().string();
      for (char& c : last) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
      if (last == ".gz") output.replace_extension();
      output.replace_extension(arguments.format);
    }
    const bool own = same_file(input, output);
    if (own ? !arguments.in_place : inputs.contains(resolved(output))) {
      throw UsageError(fmt::format("the output would replace the input {}{}", output.string(),
                                   own ? "; --in-place allows that" : ""));
    }
    if (const auto [first, fresh] = sources.emplace(resolved(output), input); !fresh) {
      throw UsageError(fmt::format("{} and {} would both be written to {}", first->second.string(),
                                   input.string(), output.string()));
    }
    outputs.push_back(std::move(output));
  }
  return outputs;
}

/// Makes a folder, and takes it away again if nothing was put in it.
class Folder {
 public:
  explicit Folder(const fs::path& path) {
    std::error_code failure;
    for (fs::path part = resolved(path);
         !path.empty() && part.has_relative_path() && !fs::exists(part, failure); part = part.parent_path())
      made_.push_back(part);
    if (!path.empty()) fs::create_directories(path, failure);
    if (failure)
      throw Error(fmt::format("{}: the folder cannot be made: {}", path.string(), failure.message()));
  }
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;
  ~Folder() {
    std::error_code not_empty;
    for (const fs::path& part : made_) fs::remove(part, not_empty);
  }

 private:
  std::vector<fs::path> made_;
};

/// Runs the work under a progress bar.
template <class Work>
auto with_progress(const Arguments& arguments, const fs::path& input, const Work& work) {
  ProgressBar bar(input.filename().string(), arguments.progress);
  return work(bar.Start());
}

template <class Work>
Exit for_each_input(const Arguments& arguments, Reporter& reporter, const Work& work) {
  for (std::size_t i = 0; i < arguments.inputs.size(); ++i) {
    try {
      work(arguments.inputs[i], i);
    } catch (const Error& error) {
      if (interruption() != 0) throw occt::Cancelled();
      reporter.add_failure(arguments.inputs[i], error);
    }
  }
  return reporter.finish();
}

Exit change_models(const Arguments& arguments, decltype(&occt::clean_file) change) {
  const std::vector<fs::path> outputs = outputs_of(arguments);
  const Folder folder(into_folder(arguments) ? arguments.output : fs::path());
  Reporter reporter(arguments, outputs);
  return for_each_input(arguments, reporter, [&](const fs::path& input, std::size_t i) {
    reporter.add(input, outputs[i], with_progress(arguments, input, [&](const auto& range) {
                   return change(input, outputs[i], arguments.options, range);
                 }));
  });
}

}  // namespace

Exit inspect(const Arguments& arguments) {
  Reporter reporter(arguments, {});
  return for_each_input(arguments, reporter, [&](const fs::path& input, std::size_t /*i*/) {
    reporter.add(input, with_progress(arguments, input, [&](const auto& range) {
                   return occt::inspect_file(input, arguments.options, range);
                 }));
  });
}

Exit clean(const Arguments& arguments) { return change_models(arguments, occt::clean_file); }
Exit heal(const Arguments& arguments) { return change_models(arguments, occt::heal_file); }

}  // namespace reparam::cli
